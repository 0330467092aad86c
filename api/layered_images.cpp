#include "api/layered_images.hpp"

#include <cstring>
#include <glm/gtc/matrix_transform.hpp>
#include <nlohmann/json.hpp>

#include "api/model_state.hpp"
#include "core/io/file.hpp"
#include "core/layers/cracks.hpp"
#include "core/layers/surface_layers.hpp"
#include "core/support/fresh_array.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// Calls `copy(from, to)` with the index of each row's first pixel, and of that pixel when the picture is upside down.
template <class Copy>
void forEachTurnedRow(const Picture& picture, const Copy& copy) {
  for (int row = 0; row < picture.size.y; ++row)
    copy(picture.indexOf(0, row), picture.indexOf(0, picture.size.y - 1 - row));
}

/// The ids that `idOf` gives for the placements, with rows from the top.
template <class IdOf>
std::vector<std::int32_t> idsIn(const Picture& picture, const IdOf& idOf) {
  std::vector<std::int32_t> ids = freshArray<std::int32_t>(picture.pixelCount());
  forEachTurnedRow(picture, [&](std::size_t from, std::size_t to) {
    std::ranges::transform(std::span(&picture.faces[from], picture.size.x), &ids[to], [&](int placement) {
      return placement == Picture::noFace ? LayeredImage::noFace : idOf(placement);
    });
  });
  return ids;
}

bool needsSurfaces(const ImageLayers& wanted) { return wanted.depth || wanted.normals || wanted.uv; }
bool needsFaces(const ImageLayers& wanted) { return wanted.faceIds || wanted.instanceIds || needsSurfaces(wanted); }

/// The least and the greatest depth that leave room for the box.
glm::dvec2 clipDepthsFor(const Box3& inEye, bool orthographic) {
  const double margin = std::max(0.25 * inEye.diagonal(), 1e-9), furthest = margin - inEye.min.z;
  if (orthographic) return {-inEye.max.z - margin, furthest};
  return {std::max(-inEye.max.z / 2, 1e-4 * margin), std::max(furthest, margin)};
}

ImageCamera imageCameraOf(const Camera& camera, const View& view, const Box3& bounds) {
  const glm::dmat4 eyeFromModel = glm::translate(glm::dmat4(view.rotation), -camera.eye);
  const glm::dvec2 size(view.size), depths = clipDepthsFor(transformBox(eyeFromModel, bounds), camera.orthographic);
  const double scale = camera.orthographic ? glm::distance(camera.eye, camera.target) : depths.x;
  const glm::dvec2 half = scale * camera.halfSlope() * size / size.y;
  const glm::dmat4 projection = camera.orthographic
                                    ? glm::ortho(-half.x, half.x, -half.y, half.y, depths.x, depths.y)
                                    : glm::frustum(-half.x, half.x, -half.y, half.y, depths.x, depths.y);
  // In a transposed matrix, the columns are the rows.
  const glm::dmat4 clip = glm::transpose(projection);
  const glm::dmat4 pixelFromEye = glm::transpose(glm::dmat4(
      (clip[3] + clip[0]) * size.x / 2.0, (clip[3] - clip[1]) * size.y / 2.0, glm::dvec4(0, 0, -1, 0), clip[3]));
  return {view.size.x,         view.size.y,
          arrayOf(camera.eye), arrayOf(camera.target),
          arrayOf(camera.up),  camera.fovDegrees,
          camera.orthographic, rowsOf(eyeFromModel),
          rowsOf(projection),  rowsOf(pixelFromEye * eyeFromModel)};
}

}  // namespace

std::string Image::png() const {
  Picture picture{{width, height}, {}, {}, {}};
  if (width < 1 || height < 1 || rgba.size() != 4 * picture.pixelCount())
    throw UsageError("the image does not have width x height pixels");
  picture.colours.resize(picture.pixelCount());
  forEachTurnedRow(picture, [&](std::size_t from, std::size_t to) {
    std::memcpy(&picture.colours[to].x, &rgba[4 * from], std::size_t{4} * width);
  });
  return encodePng(picture);
}

void Image::savePng(const std::string& path) const try { writeFile(path, png()); } catch (const UsageError& error) {
  throw UsageError(path + ": " + error.what());
}

std::string ImageCamera::json() const {
  const nlohmann::ordered_json members{{"width", width},
                                       {"height", height},
                                       {"eye", eye},
                                       {"target", target},
                                       {"up", up},
                                       {"fov", fov},
                                       {"orthographic", orthographic},
                                       {"view", view},
                                       {"projection", projection},
                                       {"pixel_from_model", pixelFromModel}};
  // One member a line keeps a matrix together.
  std::string text;
  for (const auto& [name, value] : members.items())
    text += (text.empty() ? "{\n  \"" : ",\n  \"") + name + "\": " + value.dump();
  return text + "\n}\n";
}

Layers layersToDraw(const ImageLayers& wanted, const Settings& settings) {
  if (!needsFaces(wanted)) return {};
  if (settings.workload != "scene")
    throw UsageError("workload " + settings.workload + " does not draw the model, so it has only colours");
  if (settings.motion == "edit" && settings.frames > 0)
    throw UsageError("motion edit draws a changed copy of the model, so it has only colours");
  return {.depths = true, .faces = true, .omitsGapLines = true};
}

LayeredImage layeredImageOf(Picture& picture, const Renderer& renderer, const Scene& scene, const ImageLayers& wanted,
                            FaceLocators& locators) {
  LayeredImage image{{picture.size.x, picture.size.y, freshArray<std::uint8_t>(4 * picture.pixelCount())}};
  image.camera = imageCameraOf(renderer.camera(), renderer.view(), scene.bounds());
  forEachTurnedRow(picture, [&](std::size_t from, std::size_t to) {
    std::memcpy(&image.rgba[4 * to], &picture.colours[from], std::size_t{4} * picture.size.x);
  });
  if (!needsFaces(wanted)) return image;
  const Scene& staged = renderer.stagedOf(scene);
  const double tolerancePixels = renderer.settings().tolerancePixels;
  // The cracks of a peer are its own, and the ray caster has none.
  if (renderer.settings().boundary && renderer.pipeline().planner() != nullptr)
    closeCracks(picture, staged, renderer.view(), tolerancePixels, locators);
  const std::span placements(scene.placements());
  const auto faceOf = [&](int placement) {
    return placement < sizeOf(placements) ? placements[placement].face : LayeredImage::cap;
  };
  const auto instanceOf = [&](int placement) {
    return placement < sizeOf(placements) ? placements[placement].instance
                                          : renderer.ownerOfCap(placement).value_or(LayeredImage::noFace);
  };
  forEachInParallel(2, [&](int layer) {
    if (layer == 0 && wanted.faceIds) image.faceIds = idsIn(picture, faceOf);
    if (layer == 1 && wanted.instanceIds) image.instanceIds = idsIn(picture, instanceOf);
  });
  if (needsSurfaces(wanted)) {
    SurfaceLayers found = findSurfaceLayers(picture, staged, renderer.view(), tolerancePixels, locators);
    if (wanted.depth) image.depth = std::move(found.depths);
    if (wanted.normals) image.normals = std::move(found.normals);
    if (wanted.uv) image.uv = std::move(found.uv);
  }
  return image;
}

}  // namespace trimlab

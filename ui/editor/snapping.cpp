#include "ui/editor/snapping.hpp"

#include "ui/editor/look.hpp"

namespace trimlab {

void Snapping::prepare(bool alsoNeighbours) {
  const Scene& scene = bench_.scene();
  const std::pair source(bench_.selection.face, scene.revision());
  if (std::exchange(source_, source) != source) own_ = landmarksOf(bench_.trimmedFace());
  if (!alsoNeighbours) return;
  // In a large part, the faces that lie nearest will do.
  constexpr int mostFaces = 400;
  const glm::dvec3 middle = scene.compiled(bench_.selection.face).bounds.centre();
  std::vector<int> faces = scene.model().parts[scene.model().instances[bench_.selection.instance].part].faces;
  std::erase_if(faces, [&](int face) {
    return face == bench_.selection.face || scene.model().faces[face].mesh ||
           scene.compiled(face).grid.patches.empty() || !scene.isShown({face, bench_.selection.instance});
  });
  std::ranges::sort(faces, {}, [&](int face) { return glm::distance(scene.compiled(face).bounds.centre(), middle); });
  around_.clear();
  for (const int face : faces | std::views::take(mostFaces))
    std::ranges::copy(landmarksOf(scene.model().faces[face]), std::back_inserter(around_));
}

std::optional<glm::dvec2> Snapping::toLandmark(const Canvas& canvas, const glm::dvec2& uv, int ownLoop) {
  const std::optional<glm::dvec2> pointer = canvas.toScreen(uv);
  if (!bench_.options.snapsToPoints || !pointer) return std::nullopt;
  if (!bench_.isDragging()) prepare(false);
  std::optional<glm::dvec2> found;
  double least = 1e300;
  for (const Landmark& landmark : own_) {
    const std::optional<glm::dvec2> screen =
        landmark.uv && landmark.loop != ownLoop ? canvas.toScreen(*landmark.uv) : std::nullopt;
    const double distance = screen ? glm::distance(*screen, *pointer) : 1e300;
    if (!screen || distance >= least || !isWithinReach(distance)) continue;
    least = distance;
    found = landmark.uv;
    mark_ = {*screen, landmark.isCentre};
  }
  return found;
}

glm::dvec2 Snapping::onFace(const Canvas& canvas, const glm::dvec2& uv, int ownLoop) {
  if (const std::optional<glm::dvec2> landmark = toLandmark(canvas, uv, ownLoop)) return *landmark;
  // A joint domain is not measured in millimetres.
  if (!bench_.options.snapsToGrid || bench_.baseFace().chart) return uv;
  const glm::dvec2 node = onGrid(bench_.baseFace().surface, uv, bench_.options.gridPitch);
  if (const std::optional<glm::dvec2> screen = canvas.toScreen(node)) mark_ = {*screen, false};
  return node;
}

std::optional<glm::dvec3> Snapping::inSpace(const PartView& view, const glm::dvec2& screen) {
  std::optional<glm::dvec3> found;
  if (!bench_.options.snapsToPoints) return found;
  // Points that are hidden lie all over the picture, so the pointer has to come nearer than on a face.
  double least = em(0.3F);
  for (const Landmark& landmark : around_) {
    const std::optional<glm::dvec2> shown = view.project(landmark.position);
    if (!shown || glm::distance(*shown, screen) >= least) continue;
    least = glm::distance(*shown, screen);
    found = landmark.position;
    mark_ = {*shown, landmark.isCentre};
  }
  return found;
}

double Snapping::length(double millimetres) const {
  const EditOptions& options = bench_.options;
  return options.snapsToGrid ? options.gridPitch * std::round(millimetres / options.gridPitch) : millimetres;
}

void Snapping::drawMark() {
  const std::optional<std::pair<glm::dvec2, bool>> mark = std::exchange(mark_, std::nullopt);
  if (!mark) return;
  const double reach = em(0.4F);
  ImGui::GetWindowDrawList()->AddRect(toIm(mark->first - reach), toIm(mark->first + reach), palette::snap,
                                      mark->second ? em(0.4F) : 0, 0, em(0.14F));
}

}  // namespace trimlab

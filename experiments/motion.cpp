#include "experiments/motion.hpp"

#include <numbers>
#include "core/edit/face_edits.hpp"

namespace trimlab {
namespace {

/// Whether the picture shows that point of that placement, with another face or the background right beside it.
bool showsEdgeAt(const Picture& picture, const View& view, const glm::dvec3& inEye, int placement) {
  const glm::dvec2 pixel = view.toPixel(inEye);
  if (-inEye.z <= view.nearDepth || !Box2{glm::dvec2(1), glm::dvec2(picture.size - 2)}.contains(pixel)) return false;
  bool own = false;
  bool other = false;
  for (int neighbour = 0; neighbour < 9; ++neighbour) {
    const glm::ivec2 at = glm::ivec2(pixel) + glm::ivec2(neighbour % 3, neighbour / 3) - 1;
    const std::size_t index = picture.indexOf(at.x, at.y);
    const bool isOwn = picture.faces[index] == placement;
    const double pixelsInFront = (-inEye.z - picture.depths[index]) * view.magnification(-inEye.z);
    if (picture.faces[index] != Picture::noFace && pixelsInFront > 6) return false;
    own = own || (isOwn && pixelsInFront > -6);
    other = other || !isOwn;
  }
  return own && other;
}

}  // namespace

glm::dvec3 visibleEdgePoint(Renderer& renderer, const Scene& scene, const Camera& camera, const Settings& settings) {
  // Every technique must be given the same point, so the same one always finds it.
  Settings finder;
  finder.backend = settings.backend;
  finder.size = settings.size;
  finder.aa = "none";
  renderer.draw(scene, camera, finder, {.depths = true, .faces = true});
  const Picture picture = renderer.picture();
  const View& view = renderer.view();
  glm::dvec3 best = camera.target;
  double bestDistance = 1e300;
  for (int placement = 0; placement < sizeOf(scene.placements()); ++placement) {
    const auto [face, instance] = scene.placements()[placement];
    if (!scene.isShown({face, instance})) continue;
    const MonotoneLoops& loops = scene.compiled(face).loops;
    for (const TrimPiece& piece : loops.pieces) {
      const glm::dvec3 point = transformPoint(scene.model().instances[instance].modelFromPart,
                                              scene.model().faces[face].surface.at(loops.at(piece, 0.5)));
      const double distance = glm::distance(view.toPixel(view.toEye(point)), glm::dvec2(view.size) / 2.0);
      if (distance >= bestDistance || !showsEdgeAt(picture, view, view.toEye(point), placement)) continue;
      best = point;
      bestDistance = distance;
    }
  }
  return best;
}

Camera zoomedTowards(Camera camera, const glm::dvec3& focus, double factor) {
  camera.eye = focus + (camera.eye - focus) / factor;
  camera.target = focus + (camera.target - focus) / factor;
  return camera;
}

Wobble::Wobble(const Scene& scene) {
  const auto pieces = [&](const FacePlacement& placement) {
    return scene.compiled(placement.face).loops.pieces.size();
  };
  id_ = std::max_element(scene.placements().begin(), scene.placements().end(),
                         [&](const FacePlacement& a, const FacePlacement& b) { return pieces(a) < pieces(b); })
            ->face;
  original_ = scene.model().faces[id_];
  if (original_.loops.empty()) original_.loops.push_back(rectangleLoop(original_.surface.domain()));
}

void Wobble::apply(Scene& scene, double progress) const {
  const double reach = 0.02 * std::sin(std::numbers::pi * progress);
  const Surface& surface = original_.surface;
  Face face = original_;
  const int index = sizeOf(surface.points) / 2;
  const glm::dvec3 lift = surface.normal(surface.domain().centre()) * surface.controlBounds().diagonal();
  setSurfacePoint(face, index, surface.points[index] + glm::dvec4(reach * lift, 0));
  const TrimPointId point{sizeOf(face.loops) - 1, 0, 1};
  const glm::dvec2 inwards = surface.domain().centre() - glm::dvec2(trimPoint(face, point));
  setTrimPoint(face, point, trimPoint(face, point) + glm::dvec3(reach * inwards, 0));
  scene.replaceFace(id_, std::move(face));
}

Motion::Motion(Renderer& renderer, const Scene& scene, const Settings& settings)
    : kind_(settings.motion), start_(cameraFor(settings, scene.bounds())) {
  if (kind_ == "zoom" || settings.zoom != 1) focus_ = visibleEdgePoint(renderer, scene, start_, settings);
  if (settings.zoom != 1) start_ = zoomedTowards(start_, focus_, settings.zoom);
}

Camera Motion::cameraAt(double progress) const {
  if (kind_ == "still" || progress == 0) return start_;
  if (kind_ == "zoom") return zoomedTowards(start_, focus_, std::pow(100.0, progress));
  return progress == 1 ? start_ : start_.orbited(2 * std::numbers::pi * progress);
}

}  // namespace trimlab

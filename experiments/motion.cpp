#include "experiments/motion.hpp"

#include <algorithm>
#include <numbers>
#include "core/edit/face_edits.hpp"

namespace trimlab {

Camera zoomedTowards(Camera camera, const glm::dvec3& focus, double factor) {
  camera.eye = focus + (camera.eye - focus) / factor;
  camera.target = focus + (camera.target - focus) / factor;
  return camera;
}

Wobble::Wobble(const Scene& scene, const std::optional<int>& face) {
  const auto pieces = [&](const FacePlacement& placement) {
    return scene.compiled(placement.face).loops.pieces.size();
  };
  id_ = face ? *face : std::ranges::max_element(scene.placements(), {}, pieces)->face;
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

Motion::Motion(const Scene& scene, const Settings& settings)
    : kind_(settings.motion), start_(cameraFor(settings, scene.bounds())), aim_{start_.target, std::nullopt} {
  if (kind_ == "zoom" || settings.zoom != 1)
    aim_ = aimAtTrim(scene, start_, static_cast<double>(settings.size.x) / settings.size.y);
  if (settings.zoom != 1) start_ = zoomedTowards(start_, aim_.point, settings.zoom);
}

Camera Motion::cameraAt(double progress) const {
  if (kind_ == "still" || progress == 0) return start_;
  if (kind_ == "zoom") return zoomedTowards(start_, aim_.point, std::pow(100.0, progress));
  return progress == 1 ? start_ : start_.orbited(2 * std::numbers::pi * progress);
}

}  // namespace trimlab

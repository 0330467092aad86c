#include "experiments/motion.hpp"

#include <algorithm>
#include <numbers>
#include "core/edit/face_edits.hpp"
#include "core/edit/landmarks.hpp"
#include "core/scene/solids.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"

namespace trimlab {
namespace {

std::optional<ModelChange> unlessRefused(const std::function<ModelChange(double)>& edit, double share) try {
  return edit(share);
} catch (const Refusal&) {
  return std::nullopt;
}

}  // namespace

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

std::vector<AttachedWobble::Edit> AttachedWobble::editsOf(int face) const {
  constexpr int mostHoles = 8;
  const Face& own = solid_.face(face).face;
  const glm::dvec2 middle = own.surface.domain().centre();
  std::vector<Edit> edits;
  for (int loop = 0; loop < sizeOf(own.loops) && sizeOf(edits) < mostHoles; ++loop) {
    const std::set<int> hole = featureAtLoop(solid_, face, loop);
    if (hole.empty()) continue;
    Box3 rim;
    for (const TrimCurve& trim : own.loops[loop]) {
      for (const glm::dvec3& point : trim.curve.points) rim.add(continuedPoint(own.surface, point).position);
    }
    const glm::dvec2 start = own.loops[loop].front().curve.startPoint();
    const glm::dvec3 offset = 0.1 * rim.diagonal() * glm::normalize(continuedPoint(own.surface, start).alongU);
    edits.emplace_back([this, hole, offset](double share) { return moveFaces(solid_, hole, share * offset); });
  }
  const double reach = 0.002 * solid_.size();
  edits.emplace_back([this, face, reach](double share) { return moveFace(solid_, face, share * reach); });
  const int index = sizeOf(own.surface.points) / 2;
  const glm::dvec4 point = own.surface.points[index], lift(reach * own.surface.normal(middle), 0);
  edits.emplace_back([=, this](double share) { return moveSurfacePoint(solid_, face, index, point + share * lift); });
  return edits;
}

std::unique_ptr<AttachedWobble> AttachedWobble::find(const Scene& scene) try {
  const std::vector<bool> isOfSolid = findFacesOfSolids(scene.model());
  const auto pieces = [&](const FacePlacement& placement) {
    return isOfSolid[placement.face] ? sizeOf(scene.compiled(placement.face).loops.pieces) : -1;
  };
  const int face = std::ranges::max_element(scene.placements(), {}, pieces)->face;
  std::unique_ptr<AttachedWobble> wobble(new AttachedWobble(scene, face));
  const std::vector<Edit> edits = wobble->editsOf(face);
  const auto first = std::ranges::find_if(edits, [](const Edit& edit) { return unlessRefused(edit, 1).has_value(); });
  if (first == edits.end()) return nullptr;
  wobble->edit_ = *first;
  return wobble;
} catch (const Refusal&) {
  return nullptr;
}

void AttachedWobble::apply(Scene& scene, double progress) {
  // As in a drag, a step that is refused leaves the last one.
  if (std::optional<ModelChange> change = unlessRefused(edit_, std::sin(std::numbers::pi * progress))) {
    if (last_) scene.exchange(*last_);
    last_ = scene.apply(std::move(*change));
  }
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

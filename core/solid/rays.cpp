#include "core/solid/rays.hpp"

#include "core/raycast/screen_patch.hpp"
#include "core/raycast/winding.hpp"
#include "core/support/error.hpp"

namespace trimlab {

LineBundle::LineBundle(const std::vector<glm::dvec3>& origins, const glm::dvec3& direction, double size)
    : direction_(direction), size_(size), hits_(origins.size()) {
  const glm::dvec3 right = frameOf({0, 0, 0}, direction).reference;
  rotation_ = glm::transpose(glm::dmat3(right, glm::cross(right, direction), -direction));
  for (const glm::dvec3& origin : origins) spread_.add(glm::dvec2(origins_.emplace_back(rotation_ * origin)));
  spread_ = spread_.grown(glm::dvec2(1e-9 * size));
}

void LineBundle::meet(int id, const Face& face, const CompiledFace& compiled) {
  const auto isInTheWay = [&](const Box3& box) {
    const Box3 seen = transformBox(glm::dmat4(rotation_), box);
    return !box.empty() && spread_.touches({glm::dvec2(seen.min), glm::dvec2(seen.max)});
  };
  if (face.kind == SurfaceKind::curve || !isInTheWay(compiled.bounds)) return;
  // The ray caster stops halving a patch at a fraction of a pixel, so this sets how small a pole or a sliver can be.
  constexpr double pixelsAcross = 1e4;
  View view;
  view.orthographic = true;
  view.focalPixels = pixelsAcross / size_;
  const glm::dvec3 middle(spread_.centre(), 0);
  const Pose pose{rotation_, -middle, 1, 1, 0};
  std::vector<ScreenPatch::Spot> spots;
  spots.reserve(origins_.size());
  for (const glm::dvec3& origin : origins_)
    spots.push_back({glm::dvec2(origin - middle) * view.focalPixels, sizeOf(spots)});
  std::optional<WindingTest> trim;
  const auto note = [&](const ScreenPatch::Spot& spot, const glm::dvec2& uv, double depth) {
    if (!trim) trim.emplace(face);
    // A line that runs exactly through an edge must not slip between the faces.
    const glm::dvec2 nudge = 1e-9 * face.surface.domain().size();
    const auto isInside = [&](int corner) { return trim->isInside(Box2{uv - nudge, uv + nudge}.corner(corner)); };
    if (std::ranges::none_of(std::array{0, 1, 2, 3}, isInside)) return;
    hits_[spot.ray].push_back(
        {id, depth + origins_[spot.ray].z, uv, face.surface.normal(uv) * (face.reversed ? -1.0 : 1.0)});
  };
  for (const Surface& bezier : face.surface.bezierPatches()) {
    if (isInTheWay(bezier.controlBounds())) ScreenPatch(bezier, pose, view).intersect(spots, note);
  }
}

std::vector<std::vector<LineHit>> LineBundle::hits() const {
  std::vector<std::vector<LineHit>> all = hits_;
  const auto areOne = [&](const LineHit& first, const LineHit& second) {
    return second.distance - first.distance <= 1e-6 * size_ &&
           (glm::dot(first.normal, direction_) < 0) == (glm::dot(second.normal, direction_) < 0);
  };
  for (std::vector<LineHit>& hits : all) {
    std::ranges::stable_sort(hits, {}, &LineHit::distance);
    hits.erase(std::unique(hits.begin(), hits.end(), areOne), hits.end());
  }
  return all;
}

std::optional<SceneHit> pickInScene(const Scene& scene, const glm::dvec3& origin, const glm::dvec3& direction) {
  if (!std::isnormal(glm::length(direction)) || !std::isfinite(glm::length(origin)))
    throw Error("a ray needs a point, and a direction that is not zero");
  const Model& model = scene.model();
  const double size = scene.bounds().diagonal();
  const glm::dvec3 unit = glm::normalize(direction);
  std::optional<SceneHit> best;
  for (int instance = 0; instance < sizeOf(model.instances); ++instance) {
    const glm::dmat4& modelFromPart = model.instances[instance].modelFromPart;
    const glm::dmat4 partFromModel = glm::inverse(modelFromPart);
    const glm::dvec3 along = glm::dmat3(partFromModel) * unit;
    LineBundle line({transformPoint(partFromModel, origin)}, glm::normalize(along), size * glm::length(along));
    for (const int face : model.parts[model.instances[instance].part].faces) {
      if (scene.isShown({face, instance})) line.meet(face, model.faces[face], scene.compiled(face));
    }
    const std::vector<LineHit> hits = line.hits().front();
    const auto first = std::ranges::find_if(hits, [&](const LineHit& hit) { return hit.distance > -1e-7 * size; });
    if (first == hits.end()) continue;
    const glm::dvec3 point = origin + first->distance / glm::length(along) * unit;
    if (!best || glm::dot(point - best->point, unit) < 0)
      best = {{first->face, instance}, point, glm::normalize(first->normal * glm::dmat3(partFromModel)), first->uv};
  }
  return best;
}

}  // namespace trimlab

#include "ui/editor/review/feature_picker.hpp"

#include <set>

#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

glm::ivec2 neighbourOf(const glm::dvec2& pixel, int index, double reach) {
  return glm::floor(pixel + reach * glm::dvec2(glm::ivec2(index % 3, index / 3) - 1));
}

/// Whether a point is neither cut away nor behind all that the picture has round it.
bool showsPoint(const Renderer& renderer, const glm::dvec3& point) {
  const View& view = renderer.view();
  const glm::dvec3 inEye = view.toEye(point);
  if (-inEye.z <= view.nearDepth || glm::dot(view.section(), glm::dvec4(inEye, 1)) < 0) return false;
  const double nearest = -inEye.z - 2 / view.magnification(-inEye.z);
  for (int index = 0; index < 9; ++index) {
    const std::optional<PixelHit> hit = renderer.hitAt(neighbourOf(view.toPixel(inEye), index, 1));
    if (!hit || hit->depth >= nearest) return true;
  }
  return false;
}

}  // namespace

std::optional<Feature> faceAtPixel(const Scene& scene, const Renderer& renderer, const glm::dvec2& pixel) {
  const std::optional<PixelHit> hit = renderer.hitAt(glm::floor(pixel));
  if (!hit || hit->placement >= sizeOf(scene.placements())) return std::nullopt;
  const View& view = renderer.view();
  const glm::dvec3 near = view.unproject(pixel, hit->depth);
  return faceOnLine(scene, scene.placements()[hit->placement], near,
                    glm::normalize(view.towardsEye(view.toEye(near))) * view.rotation);
}

const std::vector<SpaceCurve>& FeaturePicker::edgesOfPlacement(const Scene& scene, int placement) {
  constexpr std::size_t mostKept = 256;
  if (std::exchange(revision_, scene.revision()) != scene.revision() || edges_.size() > mostKept) edges_.clear();
  if (!edges_.contains(placement)) edges_.emplace(placement, edgesOf(scene, scene.placements()[placement]));
  return edges_.at(placement);
}

std::optional<Feature> FeaturePicker::pick(const Scene& scene, const Renderer& renderer, const glm::dvec2& pixel,
                                           double reach) {
  std::set<int> near;
  for (int index = 0; index < 9; ++index) {
    const std::optional<PixelHit> hit = renderer.hitAt(neighbourOf(pixel, index, reach));
    if (hit && hit->placement < sizeOf(scene.placements())) near.insert(hit->placement);
  }
  const auto inPicture = [&](const glm::dvec3& point) {
    return glm::dvec3(renderer.view().toPixel(renderer.view().toEye(point)), 0);
  };
  std::optional<Feature> best;
  // Any vertex within reach comes before any edge.
  std::pair<Feature::Kind, double> bestRank(Feature::Kind::edge, reach);
  const auto offer = [&](Feature::Kind kind, int placement, const glm::dvec3& point, const SpaceCurve& curve) {
    const std::pair rank(kind, glm::distance(glm::dvec2(inPicture(point)), pixel));
    if (rank.second > reach || rank >= bestRank || !showsPoint(renderer, point)) return;
    bestRank = rank;
    best = {kind, scene.placements()[placement], point, curve};
  };
  for (const int placement : near) {
    for (const SpaceCurve& edge : edgesOfPlacement(scene, placement)) {
      const Curve3& curve = edge.spline;
      offer(Feature::Kind::vertex, placement, curve.startPoint(), {});
      offer(Feature::Kind::vertex, placement, curve.endPoint(), {});
      const double t = nearestParameter([&](double each) { return inPicture(curve.at(each)); }, {pixel, 0},
                                        sampleParameters(curve.knots, 2, 16));
      offer(Feature::Kind::edge, placement, curve.at(t), edge);
    }
  }
  return best ? best : faceAtPixel(scene, renderer, pixel);
}

}  // namespace trimlab

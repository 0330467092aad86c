#include "experiments/aim.hpp"

#include <algorithm>

#include "core/raycast/ray_caster.hpp"

namespace trimlab {
namespace {

/// Sizes in pixels are those of a picture of this height.
constexpr int aimingHeight = 720;

/// What makes a place worth a zoom, the weightiest first.
struct Merit {
  /// With no trim test, more of the face would show.
  bool showsTrimming = false;
  /// It would lie clearly in front of what is there.
  bool standsOut = false;
  /// In the domain, where the trim test works.
  bool isCurved = false;
  /// From 0 to 3: how wide the face and what is trimmed away are, on the screen.
  int room = 0;
  bool isCurvedInSpace = false;

  auto operator<=>(const Merit&) const = default;
};

/// A point on a trim curve, with points of the surface to both sides of it.
struct Site {
  int placement;
  glm::dvec2 uv;
  /// From the middle of the picture, in pixels.
  double distance;
  /// In eye space: just within the face, and just beyond it.
  glm::dvec3 within;
  glm::dvec3 beyond;
  /// If the rays find nothing against it.
  Merit merit;
};

glm::dvec2 placeOf(const View& view, const glm::dvec3& inEye) {
  return glm::dvec2(inEye) * view.magnification(-inEye.z);
}

bool isInPicture(const View& view, const glm::dvec3& inEye) {
  return -inEye.z > view.nearDepth &&
         glm::all(glm::lessThan(glm::abs(placeOf(view, inEye)), 0.49 * glm::dvec2(view.size)));
}

/// Whether only the trim test keeps that point from being drawn: a part of a face that is wholly trimmed away is left
/// out beforehand.
bool needsTrimTest(const CompiledFace& compiled, const glm::dvec2& uv) {
  const PatchGrid& grid = compiled.grid;
  if (!grid.domain().contains(uv)) return false;
  glm::ivec2 patch;
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<double>& breaks = grid.breaks[axis];
    patch[axis] =
        static_cast<int>(std::upper_bound(breaks.begin() + 1, breaks.end() - 1, uv[axis]) - breaks.begin()) - 1;
  }
  if (grid.patches[patch.y * grid.count(0) + patch.x].coverage != Coverage::trimmed) return false;
  const glm::dvec2 share = (uv - grid.domain().min) / grid.domain().size();
  return CoverMap{compiled.cover.data()}.over(share, share) == Coverage::trimmed;
}

/// Whether the way from `a` over `b` to `c` turns.
bool bends(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c) {
  return glm::length(glm::cross(b - a, c - b)) > 0.01 * glm::distance(a, b) * glm::distance(b, c);
}

std::optional<Site> siteOn(const Sight& sight, int placement, const TrimPiece& piece, double share) {
  constexpr double justPixels = 0.05;
  const View& view = sight.view();
  const int id = sight.scene().placements()[placement].face;
  const Surface& surface = sight.scene().model().faces[id].surface;
  const CompiledFace& compiled = sight.scene().compiled(id);
  const auto inEye = [&](const glm::dvec2& at) { return sight.poseOf(placement)(surface.at(at)); };
  const glm::dvec2 uv = compiled.loops.at(piece, share);
  const glm::dvec3 point = inEye(uv);
  if (!isInPicture(view, point)) return std::nullopt;

  // A step across the curve, in the domain, that is about a pixel long.
  const Box2 domain = compiled.grid.domain();
  const double reach = std::min({0.1, share, 1 - share});
  const glm::dvec2 before = compiled.loops.at(piece, share - reach), after = compiled.loops.at(piece, share + reach);
  const glm::dvec2 along = (after - before) / domain.size();
  glm::dvec2 across = glm::dvec2(-along.y, along.x) * domain.size();
  const SurfacePoint here = surface.view().evaluate(uv);
  across /= glm::length(sight.poseOf(placement).linear * (across.x * here.alongU + across.y * here.alongV)) *
            view.magnification(-point.z);
  if (!std::isfinite(across.x + across.y)) return std::nullopt;
  const auto isKept = [&](double pixels) {
    return domain.contains(uv + pixels * across) && sight.trimOf(placement).isInside(uv + pixels * across);
  };
  if (isKept(justPixels)) across = -across;
  if (isKept(justPixels) || !isKept(-justPixels)) return std::nullopt;

  // What is trimmed away must have some width, and be no hairline between a wavy curve and the domain's side.
  const glm::dvec2 pixelInDomain = 1.0 / (glm::dvec2(glm::length(here.alongU), glm::length(here.alongV)) *
                                          sight.poseOf(placement).scale * view.magnification(-point.z));
  const Box2 round =
      Box2::around(uv + justPixels * across, uv + justPixels * across).grown(0.1 * justPixels * pixelInDomain);
  bool goesOn = true;
  for (int corner = 0; corner < 4; ++corner)
    goesOn = goesOn && needsTrimTest(compiled, round.corner(corner)) &&
             !sight.trimOf(placement).isInside(round.corner(corner));
  const double facing = glm::dot(sight.normalAt(placement, uv), glm::normalize(view.towardsEye(point)));
  const auto flat = [&](const glm::dvec2& at) { return glm::dvec3(at / domain.size(), 0); };
  Merit merit{goesOn, goesOn, bends(flat(before), flat(uv), flat(after)), 0, bends(inEye(before), point, inEye(after))};
  for (const double width : {0.1, 0.5, 2.0}) {
    const double pixels = width / std::max(facing, 1e-3);
    if (!isKept(-pixels) || isKept(pixels) || (goesOn && !domain.contains(uv + pixels * across))) break;
    merit.room += facing > 0.3 || merit.room == 0 ? 1 : 0;
  }
  return Site{placement,
              uv,
              glm::length(placeOf(view, point)),
              inEye(uv - justPixels * across),
              goesOn ? inEye(uv + justPixels * across) : point,
              merit};
}

/// So many along each piece of each loop.
std::vector<Site> sitesOn(std::span<const int> placements, int count, const Sight& sight) {
  std::vector<Site> sites;
  for (const int placement : placements) {
    for (const TrimPiece& piece : sight.scene().compiled(sight.scene().placements()[placement].face).loops.pieces) {
      for (int i = 0; i < count; ++i) {
        // Not the middle, where a symmetric model has its special cases.
        if (const std::optional<Site> site = siteOn(sight, placement, piece, (i + 0.43) / count))
          sites.push_back(*site);
      }
    }
  }
  return sites;
}

/// The merit that is left when rays have hit those things at the site's two sides; nothing if it is hidden.
std::optional<Merit> confirmedMerit(const Site& site, const RayHit& within, const RayHit& beyond) {
  const double step = glm::distance(site.within, site.beyond);
  if (within.placement != site.placement || within.depth < -site.within.z - step) return std::nullopt;
  const double lead = beyond.depth + site.beyond.z;
  Merit merit = site.merit;
  merit.showsTrimming = merit.showsTrimming && lead > -0.01 * step;
  merit.standsOut = merit.standsOut && lead > 0.2 * step;
  return merit;
}

/// The best of them that can be seen, unless `best` is better.
std::optional<Site> bestOf(std::vector<Site> sites, std::optional<Site> best, const Sight& sight) {
  const auto isBetter = [](const Site& a, const Site& b) {
    return std::tie(a.merit, b.distance) > std::tie(b.merit, a.distance);
  };
  std::ranges::stable_sort(sites, isBetter);

  constexpr std::size_t sitesInABatch = 1024;
  for (std::size_t first = 0; first < sites.size() && (!best || isBetter(sites[first], *best));
       first += sitesInABatch) {
    const std::span batch = std::span(sites).subspan(first, std::min(sitesInABatch, sites.size() - first));
    std::vector<Ray> rays;
    for (const Site& site : batch)
      rays.insert(rays.end(), {{placeOf(sight.view(), site.within)}, {placeOf(sight.view(), site.beyond)}});
    const std::vector<RayHit> hits = sight.nearestOf(rays);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const std::optional<Merit> merit = confirmedMerit(batch[i], hits[2 * i], hits[2 * i + 1]);
      batch[i].merit = merit.value_or(Merit{});
      if (merit && (!best || isBetter(batch[i], *best))) best = batch[i];
    }
  }
  return best;
}

/// A point that is trimmed away and would stand out if it were not, for a model on which no such point lies right
/// beside a visible curve.
std::optional<Site> visibleIfUntrimmed(std::span<const int> placements, const Sight& sight) {
  constexpr double mostSamples = 1e6;
  const int steps = std::min(2 * CoverMap::side, static_cast<int>(std::sqrt(mostSamples / (sizeOf(placements) + 1))));
  const View& view = sight.view();
  std::vector<Site> sites;
  std::vector<Ray> rays;
  for (const int placement : placements) {
    const int face = sight.scene().placements()[placement].face;
    const CompiledFace& compiled = sight.scene().compiled(face);
    const Box2 domain = compiled.grid.domain();
    for (int i = 0; i < steps * steps; ++i) {
      const glm::dvec2 uv =
          domain.min + (glm::dvec2(i % steps, i / steps) + 0.5) / static_cast<double>(steps) * domain.size();
      if (!needsTrimTest(compiled, uv) || sight.trimOf(placement).isInside(uv)) continue;
      const glm::dvec3 point = sight.poseOf(placement)(sight.scene().model().faces[face].surface.at(uv));
      if (!isInPicture(view, point) || sight.isCutAway(point)) continue;
      sites.push_back(
          {.placement = placement, .uv = uv, .distance = glm::length(placeOf(view, point)), .beyond = point});
      rays.push_back({placeOf(view, point)});
    }
  }
  const std::vector<RayHit> hits = sight.nearestOf(rays);
  std::optional<Site> best;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const double depth = -sites[i].beyond.z;
    const bool standsOut = hits[i].depth > depth + 0.1 / view.magnification(depth);
    if (standsOut && (!best || sites[i].distance < best->distance)) best = sites[i];
  }
  return best;
}

/// The placements in view, those nearest the middle of the picture first.
std::vector<int> placementsFromTheMiddle(const Sight& sight) {
  std::vector<std::pair<double, int>> sorted;
  for (const int placement : sight.placementsInView()) {
    const Box3& bounds = sight.scene().compiled(sight.scene().placements()[placement].face).bounds;
    sorted.emplace_back(glm::length(placeOf(sight.view(), sight.poseOf(placement)(bounds.centre()))), placement);
  }
  std::ranges::sort(sorted);
  std::vector<int> placements(sorted.size());
  std::ranges::transform(sorted, placements.begin(), &std::pair<double, int>::second);
  return placements;
}

std::optional<Site> bestSiteIn(const Sight& sight) {
  // A large model is searched from the middle outwards, until a good site turns up.
  constexpr std::size_t placementsAtOnce = 2048;
  std::vector<int> placements = placementsFromTheMiddle(sight);
  std::optional<Site> best;
  for (std::size_t first = 0; first < placements.size(); first += placementsAtOnce) {
    const auto some = std::span(placements).subspan(first, std::min(placementsAtOnce, placements.size() - first));
    best = bestOf(sitesOn(some, 3, sight), best, sight);
    if (best && best->merit.standsOut && best->merit.isCurved) return best;
  }
  if (best && best->merit.standsOut) return best;

  // Only a short stretch of a curve may be worth it.
  std::erase_if(placements,
                [&](int each) { return sight.scene().compiled(sight.scene().placements()[each].face).cover.empty(); });
  placements.resize(std::min(placements.size(), placementsAtOnce));
  best = bestOf(sitesOn(placements, 48, sight), best, sight);
  if (best && best->merit.standsOut) return best;
  const std::optional<Site> away = visibleIfUntrimmed(placements, sight);
  return away ? away : best;
}

}  // namespace

Aim aimAtTrim(const Scene& scene, const Camera& camera, double aspect) {
  const int width = static_cast<int>(std::clamp(aspect * aimingHeight, 16.0, 16.0 * aimingHeight));
  const Sight sight = RayCaster().look(scene, View(camera, {width, aimingHeight}, scene.bounds()));
  const std::optional<Site> best = bestSiteIn(sight);
  if (!best) return {camera.target, std::nullopt};
  const auto [face, instance] = scene.placements()[best->placement];
  return {
      transformPoint(scene.model().instances[instance].modelFromPart, scene.model().faces[face].surface.at(best->uv)),
      face};
}

}  // namespace trimlab

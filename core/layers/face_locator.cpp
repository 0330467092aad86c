#include "core/layers/face_locator.hpp"

#include <algorithm>

namespace trimlab {
namespace {

glm::dvec3 onTangentPlane(const SurfaceSpot& spot, const glm::dvec2& uv) {
  return spot.point.position + (uv.x - spot.uv.x) * spot.point.alongU + (uv.y - spot.uv.y) * spot.point.alongV;
}

/// One step of Gauss and Newton.
struct DomainStep {
  glm::dvec2 to;
  /// The side of the box cut it short.
  bool isHeld;
};

/// Towards the foot of `target` on the tangent plane, without leaving `box`.
DomainStep stepTowards(const SurfaceSpot& from, const glm::dvec3& target, const Box2& box) {
  const auto& [position, alongU, alongV] = from.point;
  const glm::dvec2 pull(glm::dot(alongU, target - position), glm::dot(alongV, target - position));
  const glm::dvec2 squares(glm::dot(alongU, alongU), glm::dot(alongV, alongV));
  const double shear = glm::dot(alongU, alongV), determinant = squares.x * squares.y - shear * shear;
  glm::dvec2 free = from.uv;
  if (determinant > 1e-14 * squares.x * squares.y) {
    free += glm::dvec2(squares.y * pull.x - shear * pull.y, squares.x * pull.y - shear * pull.x) / determinant;
  } else if (const int axis = squares.x > squares.y ? 0 : 1; squares[axis] > 0) {
    // At a pole only one direction leads anywhere.
    free[axis] += pull[axis] / squares[axis];
  }
  const glm::dvec2 clamped = glm::clamp(free, box.min, box.max);
  if (clamped == free) return {free, !(determinant > 0)};
  // The nearest place is then on a side that was crossed.
  const auto alongSide = [&](int held) {
    const int other = 1 - held;
    glm::dvec2 to = clamped;
    const double along = squares[other] > 0 ? (pull[other] - shear * (to[held] - from.uv[held])) / squares[other] : 0;
    to[other] = std::clamp(from.uv[other] + along, box.min[other], box.max[other]);
    return to;
  };
  if (clamped.x == free.x || clamped.y == free.y) return {alongSide(clamped.x == free.x ? 1 : 0), true};
  const auto distanceAt = [&](const glm::dvec2& uv) { return glm::distance(onTangentPlane(from, uv), target); };
  return {std::ranges::min({alongSide(0), alongSide(1)}, {}, distanceAt), true};
}

std::vector<Box3> boxesOfPatches(const PatchGrid& grid) {
  std::vector<Box3> boxes(grid.patches.size());
  std::ranges::transform(grid.patches, boxes.begin(), &Patch::bounds);
  return boxes;
}

}  // namespace

FaceLocator::FaceLocator(const Face& face, const CompiledFace& compiled)
    : face_(face),
      surface_(face.surface.view()),
      compiled_(compiled),
      domain_(compiled.grid.domain()),
      outwards_(face.reversed ? -1 : 1) {
  if (isAffine(face, compiled)) {
    const SurfaceSpot middle = spotAt(domain_.centre());
    const glm::dmat2x3 tangents(middle.point.alongU, middle.point.alongV);
    const glm::dmat2 metric = glm::transpose(tangents) * tangents;
    if (glm::determinant(metric) > 1e-14 * metric[0][0] * metric[1][1]) {
      flatNormal_ = outwardNormalAt(middle);
      flat_ = {middle, glm::inverse(metric) * glm::transpose(tangents), domain_};
      return;
    }
  }
  patchBoxes_ = BoxTree(boxesOfPatches(compiled.grid));
}

SurfaceSpot FaceLocator::locate(const glm::dvec3& target, const Leeway& leeway, const SurfaceSpot* neighbour) const {
  if (flat_) {
    const glm::dvec2 uv = stepTowards(flat_->middle, target, domain_).to;
    return {uv, {onTangentPlane(flat_->middle, uv)}};
  }
  Search search{target, leeway, {{domain_.centre()}}};
  if (neighbour != nullptr) {
    const glm::dvec2 straight = stepTowards(*neighbour, target, domain_).to;
    const SurfaceSpot guess = spotAt(glm::clamp(straight + neighbour->bend, domain_.min, domain_.max));
    const auto squaredWayFrom = [&](const SurfaceSpot& spot) {
      return glm::dot(spot.point.position - target, spot.point.position - target);
    };
    Descent found = descend(squaredWayFrom(guess) < squaredWayFrom(*neighbour) ? guess : *neighbour, target, domain_,
                            leeway.precision);
    found.spot.bend = found.spot.uv - straight;
    consider(found, search);
    if (found.isSquare && search.nearestWithin.distance <= leeway.reach) return found.spot;
  }
  searchPatches(search);
  const bool isTie = search.nearestWithin.distance <= search.nearest.distance + leeway.precision;
  return isTie ? search.nearestWithin.spot : search.nearest.spot;
}

SurfaceSpot FaceLocator::follow(const SurfaceSpot& start, const glm::dvec3& target, const Leeway& leeway) const {
  return flat_ ? locate(target, leeway, nullptr) : descend(start, target, domain_, leeway.precision).spot;
}

glm::dvec3 FaceLocator::outwardNormalAt(const SurfaceSpot& spot) const {
  return flat_ ? flatNormal_ : outwards_ * surface_.normal(spot.uv, spot.point);
}

FaceLocator::Descent FaceLocator::descend(const SurfaceSpot& start, const glm::dvec3& target, const Box2& box,
                                          double precision) const {
  constexpr int mostSteps = 40;
  Descent best{start, glm::distance(start.point.position, target)};
  DomainStep step = stepTowards(start, target, box);
  for (int count = 0; count < mostSteps; ++count) {
    if (!(glm::distance(onTangentPlane(best.spot, step.to), best.spot.point.position) > precision)) {
      best.isSquare = !step.isHeld;
      break;
    }
    const SurfaceSpot next = spotAt(step.to);
    if (const double distance = glm::distance(next.point.position, target); distance < best.distance) {
      best = {next, distance};
      step = stepTowards(next, target, box);
    } else {
      step = {(best.spot.uv + step.to) / 2.0, true};
    }
  }
  return best;
}

void FaceLocator::consider(const Descent& found, Search& search) const {
  if (found.distance < search.nearest.distance) search.nearest = found;
  if (found.distance < search.nearestWithin.distance && isWithinLoops(found.spot.uv)) search.nearestWithin = found;
}

/// A patch can wrap round a thin blade, so it is halved until it is nearly flat, and a half that is too far is dropped.
void FaceLocator::searchCell(const Box2& cell, const DerivativeBounds& bounds, Search& search, int halvings) const {
  constexpr int mostHalvings = 12;
  const glm::dvec2 size = cell.size(), bends = bounds.second * size * size;
  const double twist = bounds.mixed * size.x * size.y;
  // By Taylor's theorem, the cell is no further than this from its tangent plane.
  const double bulge = (bends.x + 2 * twist + bends.y) / 8;
  const glm::dvec2 needs = std::max(bends.x, bends.y) > twist ? bends : bounds.first * size;
  const int axis = needs.x > needs.y ? 0 : 1;
  const SurfaceSpot middle = spotAt(cell.centre());
  const glm::dvec2 foot = stepTowards(middle, search.target, cell).to;
  const double distance = glm::distance(onTangentPlane(middle, foot), search.target);
  if (distance - bulge > search.nearest.distance + search.leeway.precision) return;
  if (bulge <= search.leeway.reach || halvings == mostHalvings) {
    // The far sides belong to the next cells, and a crease may lie there.
    const Box2 own{cell.min, cell.max - 1e-10 * cell.size()};
    return consider(descend(middle, search.target, own, search.leeway.precision), search);
  }
  Box2 nearer = cell, further = cell;
  nearer.max[axis] = further.min[axis] = middle.uv[axis];
  if (foot[axis] > middle.uv[axis]) std::swap(nearer, further);
  searchCell(nearer, bounds, search, halvings + 1);
  searchCell(further, bounds, search, halvings + 1);
}

void FaceLocator::searchPatches(Search& search) const {
  constexpr int mostWidenings = 64;
  const PatchGrid& grid = compiled_.grid;
  double reach = std::min(2 * search.leeway.reach, search.nearest.distance + search.leeway.precision);
  for (int widening = 0; widening < mostWidenings; ++widening) {
    patchBoxes_.forEachTouching(Box3{search.target, search.target}.grown(glm::dvec3(reach)), [&](int patch) {
      DerivativeBounds bounds = grid.patches[patch].derivatives;
      // A mesh's patches disown their twist, which does not bend them, but does move their places.
      if (face_.mesh) bounds.mixed = bounds.first.x;
      searchCell(grid.rectangle(patch % grid.count(0), patch / grid.count(0)), bounds, search, 0);
    });
    if (search.nearest.distance <= reach) return;
    reach = std::min(4 * reach, search.nearest.distance);
  }
}

bool FaceLocator::isWithinLoops(const glm::dvec2& uv) const {
  if (compiled_.cover.empty()) return true;
  const CoverMap map{compiled_.cover.data()};
  const glm::vec2 share((uv - domain_.min) / domain_.size());
  if (map.isWholeAt(share)) return true;
  if (map.isVoidAt(share)) return false;
  std::call_once(makesLoops_, [&] { loops_ = WindingTest(face_); });
  return loops_.isInside(uv);
}

}  // namespace trimlab

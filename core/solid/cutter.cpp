#include "core/solid/cutter.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/brep/images.hpp"
#include "core/nurbs/meetings.hpp"
#include "core/nurbs/paths.hpp"
#include "core/solid/walls.hpp"

namespace trimlab {
namespace {

bool crossesItself(const TrimLoop& profile, double clearance) {
  std::vector<Curve2> arcs;
  for (const TrimCurve& trim : profile) {
    const std::vector<double> cuts = sampleParameters(trim.curve.knots, trim.curve.knots.degree > 2 ? 4 : 1);
    for (int i = 1; i < sizeOf(cuts); ++i) arcs.push_back(trim.curve.cut(cuts[i - 1], cuts[i]));
  }
  for (int first = 0; first < sizeOf(arcs); ++first) {
    // The last arc is next to the first.
    for (int second = first + 2; second < sizeOf(arcs) - (first == 0 ? 1 : 0); ++second) {
      if (!meetingsOf(arcs[first], arcs[second], clearance).empty()) return true;
    }
  }
  return false;
}

TrimLoop anticlockwise(TrimLoop profile) {
  double twiceArea = 0;
  for (const TrimCurve& trim : profile) {
    const std::vector<double> samples = sampleParameters(trim.curve.knots, 4);
    for (int i = 1; i < sizeOf(samples); ++i)
      twiceArea += cross2(trim.curve.at(samples[i - 1]), trim.curve.at(samples[i]));
  }
  if (twiceArea > 0) return profile;
  std::ranges::reverse(profile);
  for (TrimCurve& trim : profile) trim.curve = trim.curve.reversed();
  return profile;
}

bool entersAlong(const LineHit& hit, const glm::dvec3& direction) { return glm::dot(hit.normal, direction) < 0; }

}  // namespace

SolidCut SolidCut::round(const glm::dvec3& point, const glm::dvec3& direction, double diameter,
                         std::optional<double> depth) {
  if (!std::isnormal(glm::length(direction))) throw Refusal("a hole needs a direction that is not zero");
  if (!(diameter > 0 && std::isfinite(diameter)))
    throw Refusal(fmt::format("a diameter must be above 0, and {:g} is not", diameter));
  return {frameOf(point, direction), ellipseLoop({0, 0}, glm::dvec2(diameter / 2)), depth};
}

std::vector<std::vector<LineHit>> hitsOnSolid(const Solid& solid, const std::vector<glm::dvec3>& origins,
                                              const glm::dvec3& direction) {
  LineBundle lines(origins, direction, solid.size());
  for (const auto& [id, face] : solid.faces()) lines.meet(id, face.face, *face.compiled);
  return lines.hits();
}

Cutter::Cutter(const Solid& solid, const SolidCut& cut) : frame_(cut.frame), margin_(solid.leastFeature()) {
  const glm::dmat3 axes(frame_.reference, glm::cross(frame_.axis, frame_.reference), frame_.axis);
  frameFromPart_ = glm::dmat4(glm::transpose(axes));
  frameFromPart_[3] = {-(frame_.origin * axes), 1};
  for (const TrimCurve& trim : cut.profile) trim.curve.validate("the cut");
  inside_ = WindingTest(Face{.loops = {cut.profile}});
  const glm::dvec2 size = inside_.bounds().size();
  if (!(std::min(size.x, size.y) >= 10 * margin_)) throw Refusal("the cut is too narrow");
  if (glm::length(size) > 1000 * solid.size()) throw Refusal("the cut is out of all proportion to the solid");
  if (cut.depth && !(*cut.depth >= 10 * margin_))
    throw Refusal(fmt::format("a depth of {:g} mm is too small", *cut.depth));
  if (crossesItself(cut.profile, margin_ / 4)) throw Refusal("the outline of the cut crosses itself");
  makeSides(solid, anticlockwise(cut.profile));
  findLevels(solid, cut);
}

void Cutter::makeSides(const Solid& solid, const TrimLoop& profile) {
  const Surface plane = analyticSurface(SurfaceKind::plane, frame_, inside_.bounds()).surface;
  std::vector<glm::dvec3> origins;
  for (const TrimCurve& trim : profile) {
    Side& side = sides_.emplace_back(Side{imageOfCurve(plane, trim.curve)});
    side.wall = solid.makeImplicit(sweptSurface(side.curve, -frame_.axis, solid.bounds(), solid.precision()));
    side.points = pointsAlong(side.curve.spline, profile.size() == 1 ? 48 : 12);
    origins.insert(origins.end(), side.points.begin(), side.points.end());
  }
  std::vector<std::vector<LineHit>> hits = hitsOnSolid(solid, origins, frame_.axis);
  auto next = hits.begin();
  for (Side& side : sides_) {
    side.hits.assign(next, next + sizeOf(side.points));
    next += sizeOf(side.points);
  }
}

/// The cut has to clear the surface all round its rim, so it starts before the earliest place at which a ruling enters
/// the material that it is in where the axis enters.
void Cutter::findLevels(const Solid& solid, const SolidCut& cut) {
  const auto firstBeyond = [&](const std::vector<LineHit>& hits, double level) {
    return std::ranges::find_if(hits, [&](const LineHit& hit) { return hit.distance > level; });
  };
  const std::vector<LineHit> axial = hitsOnSolid(solid, {frame_.origin}, frame_.axis).front();
  auto entry = firstBeyond(axial, -margin_);
  if (entry != axial.end() && entry != axial.begin() && !entersAlong(*entry, frame_.axis) && entry->distance > margin_)
    --entry;
  entry = std::find_if(entry, axial.end(), [&](const LineHit& hit) { return entersAlong(hit, frame_.axis); });
  // The axis can pass down a smaller hole. The cut then begins where its rim first meets the solid.
  std::optional<LineHit> first;
  for (const Side& side : sides_) {
    for (const std::vector<LineHit>& hits : side.hits) {
      const auto hit = firstBeyond(hits, -margin_);
      if (hit != hits.end() && (!first || hit->distance < first->distance)) first = *hit;
    }
  }
  const bool isOnRim = first && first->distance <= margin_ && (entry == axial.end() || entry->distance > margin_);
  if (entry != axial.end() && !isOnRim) first = *entry;
  if (!first) throw Refusal("the cut misses the solid");
  host_ = first->face;
  const double level = std::abs(first->distance) <= solid.precision() ? 0 : first->distance;
  double earliest = std::min(level, 0.0), lastExit = -1e300;
  for (const Side& side : sides_) {
    for (const std::vector<LineHit>& hits : side.hits) {
      auto hit = firstBeyond(hits, std::min(level, 0.0) + margin_);
      if (hit != hits.begin() && entersAlong(hit[-1], frame_.axis)) earliest = std::min(earliest, (--hit)->distance);
      if (hit != hits.begin()) lastExit = std::max(lastExit, hit[-1].distance);
    }
  }
  const double clearance = 0.05 * inside_.bounds().diagonal();
  levels_.x =
      earliest - (lastExit < earliest - 20 * margin_ ? std::min(clearance, (earliest - lastExit) / 2) : clearance);
  const double beyond = transformBox(frameFromPart_, solid.bounds()).max.z + 0.01 * solid.size();
  levels_.y = std::min(beyond, cut.depth.value_or(1e300) + (cut.gauge == SolidCut::Gauge::fromSurface ? level : 0));
  if (cut.gauge == SolidCut::Gauge::untilOut) levels_.y = firstLevelOutside(levels_.y, clearance);
  if (levels_.y <= levels_.x) throw Refusal("the cut ends before it reaches the solid");
}

/// Just beyond the last place at which a ruling leaves the material that it is in at `level`.
double Cutter::firstLevelOutside(double level, double clearance) const {
  const auto forEachNextHit = [&](double from, const auto& visit) {
    for (const Side& side : sides_) {
      for (const std::vector<LineHit>& hits : side.hits) {
        const auto next = std::ranges::upper_bound(hits, from, {}, &LineHit::distance);
        if (next != hits.end()) visit(*next);
      }
    }
  };
  double exit = level;
  forEachNextHit(level, [&](const LineHit& hit) {
    if (!entersAlong(hit, frame_.axis)) exit = std::max(exit, hit.distance);
  });
  forEachNextHit(exit + 20 * margin_,
                 [&](const LineHit& hit) { clearance = std::min(clearance, (hit.distance - exit) / 2); });
  return exit + clearance;
}

glm::dvec3 Cutter::inFrame(const glm::dvec3& point) const { return transformPoint(frameFromPart_, point); }

bool Cutter::contains(const glm::dvec3& point) const {
  const glm::dvec3 own = inFrame(point);
  return own.z > start() && own.z < end() && inside_.isInside(glm::dvec2(own));
}

bool Cutter::mayReach(const Box3& box) const {
  const Box2 section = inside_.bounds();
  return transformBox(frameFromPart_, box)
      .touches(Box3{{section.min, start()}, {section.max, end()}}.grown(glm::dvec3(margin_)));
}

SpaceCurve Cutter::curveAt(const Side& side, double level) const {
  glm::dmat4 shift(1);
  shift[3] = {level * frame_.axis, 1};
  return side.curve.transformed(shift);
}

SidedSurface Cutter::capAt(bool isEnd) const {
  const glm::dvec3 origin = frame_.origin + (isEnd ? end() : start()) * frame_.axis;
  return {{SurfaceKind::plane, frameOf(origin, isEnd ? -frame_.axis : frame_.axis, frame_.reference)}};
}

}  // namespace trimlab

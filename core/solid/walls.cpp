#include "core/solid/walls.hpp"

#include <fmt/core.h>

#include "core/brep/derived_surfaces.hpp"
#include "core/brep/images.hpp"
#include "core/nurbs/paths.hpp"
#include "core/solid/attach.hpp"
#include "core/solid/holes.hpp"
#include "core/solid/intersection.hpp"

namespace trimlab {
namespace {

SpacePath pathOn(const Surface& surface, const Curve2& curve) {
  return [&surface, &curve](double t) { return surface.at(curve.at(t)); };
}

/// The edge that a trim curve lies on, and whether the curve runs its way. There is none at a pole.
std::optional<EdgeUse> edgeUnder(const Solid& solid, int face, const TrimCurve& trim) {
  const SpacePath path = pathOn(solid.face(face).face.surface, trim.curve);
  const double t = between(trim.curve.knots.start(), trim.curve.knots.end(), 0.43);
  const glm::dvec3 point = path(t), onwards = path(between(t, trim.curve.knots.end(), 1e-3)) - point;
  if (glm::length(onwards) <= 1e-3 * solid.precision()) return std::nullopt;
  const std::set<int> edges = solid.edgesOf(face);
  const auto isNumbered = [&](int edge) { return trim.edge >= 0 && solid.origin().edgeNumbers[edge] == trim.edge; };
  const bool isKnown = std::ranges::any_of(edges, isNumbered);
  std::optional<EdgeUse> best;
  double least = 1e300;
  for (const int edge : edges) {
    if (isKnown && !isNumbered(edge)) continue;
    const Curve3& curve = solid.edges()[edge].curve.spline;
    const std::vector<glm::dvec3> foot = curve.derivatives(
        nearestParameter([&](double s) { return curve.at(s); }, point, sampleParameters(curve.knots, 2, 8)), 1);
    if (glm::distance(foot[0], point) < least) best = {edge, glm::dot(foot[1], onwards) > 0};
    least = std::min(least, glm::distance(foot[0], point));
  }
  return best;
}

/// A trim curve of the edited face, with what lies on it.
struct RimCurve {
  const Curve2* before;
  const Curve2* after;
  EdgeUse use;
  int wall;

  bool isChanged() const { return *before != *after; }
};

class WallSweeper {
 public:
  WallSweeper(const Solid& solid, int face, Face edited)
      : solid_(solid), face_(face), old_(solid.face(face).face), edited_(std::move(edited)), draft_(solid) {}

  ModelChange run() {
    edited_.validate();
    std::map<int, std::vector<RimCurve>> rims;
    for (int loop = 0; loop < sizeOf(old_.loops); ++loop) listRims(loop, rims);
    DraftFace& own = draft_.touch(face_);
    own.face = edited_;
    own.keepsCurves = true;
    if (edited_.surface != old_.surface) own.surface = solid_.makeImplicit(SidedSurface::of(edited_));
    for (const auto& [wall, curves] : rims) {
      for (const RimCurve& curve : curves) pin(curve);
    }
    for (const auto& [wall, curves] : rims) {
      if (std::ranges::any_of(curves, &RimCurve::isChanged)) sweep(wall, curves);
    }
    attachEdges(draft_, reshaping_);
    const auto hasFollowed = [&](int edge) {
      return draft_.changedEdges().contains(edge) && !reshaping_.pinnedEdges.contains(edge);
    };
    own.keepsCurves = std::ranges::none_of(solid_.edgesOf(face_), hasFollowed);
    return draft_.finish();
  }

 private:
  /// Lists each wall's curves in their order along it, and gives them the solid's numbers.
  void listRims(int loop, std::map<int, std::vector<RimCurve>>& rims) {
    std::vector<RimCurve> curves;
    for (int index = 0; index < sizeOf(old_.loops[loop]); ++index) {
      const TrimCurve& before = old_.loops[loop][index];
      TrimCurve& after = edited_.loops.at(loop).at(index);
      const std::optional<EdgeUse> use = edgeUnder(solid_, face_, before);
      after.edge = use ? use->edge : TrimCurve::noEdge;
      const int wall = use ? solid_.facesAt(use->edge)[solid_.facesAt(use->edge).x == face_ ? 1 : 0] : face_;
      if (wall == face_ && after.curve != before.curve) throw Refusal("a seam has no wall, and cannot be moved");
      if (use && wall != face_) curves.push_back({&before.curve, &after.curve, *use, wall});
    }
    const auto first = std::ranges::adjacent_find(curves, std::not_equal_to(), &RimCurve::wall);
    if (first != curves.end()) std::ranges::rotate(curves, first + 1);
    for (const RimCurve& curve : curves) rims[curve.wall].push_back(curve);
  }

  void pin(const RimCurve& curve) {
    if (!curve.isChanged()) return;
    const Box2 domain = edited_.surface.domain().grown(1e-9 * edited_.surface.domain().size());
    for (const double t : sampleParameters(curve.after->knots, 4, 16)) {
      if (!domain.contains(curve.after->at(t)))
        throw Refusal(fmt::format("the curve would leave the surface of '{}'", old_.name));
    }
    SpaceCurve image = imageOfCurve(edited_.surface, *curve.after);
    if (!curve.use.forward) image = image.reversed();
    const glm::ivec2& ends = solid_.edges()[curve.use.edge].vertices;
    for (int end = 0; end < 2; ++end) {
      const auto endOf = [&](const Curve2& trim) {
        return (end == 0) == curve.use.forward ? trim.startPoint() : trim.endPoint();
      };
      reshaping_.pinnedVertices.insert(ends[end]);
      if (endOf(*curve.after) != endOf(*curve.before))
        draft_.moveVertex(ends[end], edited_.surface.at(endOf(*curve.after)));
    }
    if (pointsAlong(image.spline, 2)[1] == image.spline.startPoint()) throw Refusal("an edge would vanish");
    reshaping_.pinnedEdges.insert(curve.use.edge);
    draft_.setCurve(curve.use.edge, std::move(image));
  }

  /// A flat wall runs the way of the straight edges that leave its ends, if they agree.
  std::optional<glm::dvec3> directionOfFlat(int wall, const std::vector<RimCurve>& curves) const {
    const std::set<int> rim = solid_.edgesOf(face_), own = solid_.edgesOf(wall);
    std::vector<glm::dvec3> sides;
    for (const RimCurve& curve : curves) {
      if (!curve.isChanged()) continue;
      const Edge& old = solid_.edges()[curve.use.edge];
      const glm::dvec3 chord = old.curve.spline.endPoint() - old.curve.spline.startPoint();
      // A flat face with a curved edge is a floor or a lid, and no wall.
      if (solid_.implicit(face_)->kind() != SurfaceKind::plane &&
          glm::length(glm::cross(probeOf(old.curve.spline)[1], chord)) >= 1e-6 * glm::length(chord))
        return std::nullopt;
      for (int end = 0; end < 2; ++end) {
        for (const int edge : solid_.edgesAt(old.vertices[end])) {
          const SpaceCurve& side = solid_.edges()[edge].curve;
          if (!own.contains(edge) || rim.contains(edge) || !side.isLine()) continue;
          const bool hasMoved = draft_.vertices()[old.vertices[end]] != solid_.vertices()[old.vertices[end]];
          sides.insert(hasMoved ? sides.begin() : sides.end(), probeOf(side.spline)[1]);
        }
      }
    }
    const auto isLikeFirst = [&](const glm::dvec3& side) {
      return glm::length(glm::cross(side, sides.front())) < 1e-6;
    };
    if (!sides.empty() && std::ranges::all_of(sides, isLikeFirst)) return sides.front();
    return glm::cross(solid_.implicit(wall)->form().axis,
                      probeOf(solid_.edges()[curves.front().use.edge].curve.spline)[1]);
  }

  glm::dvec3 directionOf(int wall, const std::vector<RimCurve>& curves) const {
    const SourceSurface& source = solid_.implicit(wall)->surface().source;
    std::optional<glm::dvec3> direction;
    if (source.kind == SurfaceKind::plane) direction = directionOfFlat(wall, curves);
    if (source.form && (source.kind == SurfaceKind::cylinder || source.kind == SurfaceKind::extrusion))
      direction = source.form->axis;
    if (source.kind == SurfaceKind::spline) direction = Rulings::of(source.spline).value_or(Rulings{}).direction;
    const glm::dvec3 tangent = probeOf(solid_.edges()[curves.front().use.edge].curve.spline)[1];
    if (!direction || glm::length(glm::cross(*direction, tangent)) < smoothSine)
      throw Refusal(fmt::format("'{}' is no wall that runs straight from this curve, so it cannot be swept",
                                solid_.face(wall).face.name));
    return glm::normalize(*direction);
  }

  /// A point of the wall goes with the point of the rim that is on its ruling.
  Carry carryAlong(const std::vector<RimCurve>& curves, const glm::dvec3& direction) const {
    return [this, curves, direction](const glm::dvec3& point) {
      const auto flattened = [&](const glm::dvec3& each) {
        return each - glm::dot(each - point, direction) * direction;
      };
      std::pair<double, glm::dvec3> best(1e300, point);
      for (const RimCurve& curve : curves) {
        const SpacePath before = pathOn(old_.surface, *curve.before);
        const double t = nearestParameter([&](double s) { return flattened(before(s)); }, point,
                                          sampleParameters(curve.before->knots, 2, 4));
        const double distance = glm::distance(flattened(before(t)), point);
        if (distance < best.first) best = {distance, point + (edited_.surface.at(curve.after->at(t)) - before(t))};
      }
      return best.second;
    };
  }

  void sweep(int wall, const std::vector<RimCurve>& curves) {
    const ImplicitSurface& old = *solid_.implicit(wall);
    const double tolerance = solid_.precision() + old_.tolerance;
    std::vector<Curve3> pieces;
    SpaceCurve profile;
    double miss = 0;
    for (const RimCurve& curve : curves) {
      profile = draft_.edges()[curve.use.edge].curve;
      if (!curve.use.forward) profile = profile.reversed();
      miss = std::max(miss, Intersection(old, old, tolerance).missOf(pointsAlong(profile.spline)));
      pieces.push_back(profile.spline);
    }
    if (miss <= tolerance) return;
    if (solid_.isSmooth(curves.front().use.edge))
      throw Refusal(fmt::format("'{}' and '{}' are tangent, and would part", old_.name, solid_.face(wall).face.name));
    for (int next = 1; next < sizeOf(pieces); ++next) {
      if (glm::distance(pieces[next - 1].endPoint(), pieces[next].startPoint()) > solid_.leastFeature() + tolerance)
        throw Refusal(fmt::format("'{}' meets the face in more than one place", solid_.face(wall).face.name));
    }
    if (pieces.size() > 1) profile = {joinedCurve(pieces)};
    glm::dvec3 direction = directionOf(wall, curves);
    const auto [point, tangent] = probeOf(solid_.edges()[curves.front().use.edge].curve.spline);
    if ((glm::dot(old.contactOf(point).normal, glm::cross(tangent, direction)) > 0) != curves.front().use.forward)
      direction = -direction;
    draft_.reshape(wall, sweptSurface(profile, direction, solid_.bounds(), solid_.precision()));
    reshaping_.carries[wall] = carryAlong(curves, direction);
  }

  const Solid& solid_;
  int face_;
  const Face& old_;
  Face edited_;
  Draft draft_;
  Reshaping reshaping_;
};

}  // namespace

SidedSurface sweptSurface(const SpaceCurve& profile, const glm::dvec3& direction, const Box3& bounds,
                          double tolerance) {
  const glm::dvec3 start = profile.spline.startPoint();
  const SpacePath section = [&](double t) {
    const glm::dvec3 point = profile.spline.at(t);
    return point - glm::dot(point - start, direction) * direction;
  };
  const std::vector<double> samples = sampleParameters(profile.spline.knots, 3, 24);
  const glm::dvec3 chord = section(samples.back()) - start, normal = glm::cross(chord, direction);
  const auto isOnChord = [&](double t) {
    return std::abs(glm::dot(section(t) - start, normal)) <= tolerance * glm::length(normal);
  };
  if (glm::length(chord) > tolerance && std::ranges::all_of(samples, isOnChord))
    return {{SurfaceKind::plane, frameOf(start, normal, chord)}};
  if (const std::optional<EllipticArc> arc = circleAlong(section, samples, tolerance)) {
    ExactForm cylinder = frameOf(arc->centre, direction, arc->axisX);
    cylinder.radius = glm::length(arc->axisX);
    return {{SurfaceKind::cylinder, cylinder}, glm::dot(glm::cross(arc->axisX, arc->axisY), direction) < 0};
  }
  // OpenCASCADE reads a closed spline as periodic, and then takes its first weight for its last.
  const Curve3& spline = profile.spline;
  const bool isUneven = glm::length(chord) <= tolerance && spline.points.front().w != spline.points.back().w;
  return {
      extrusionThrough({.spline = isUneven ? withEqualEndWeights(spline) : spline}, frameOf(start, direction), bounds)};
}

ModelChange sweepWalls(const Solid& solid, int face, Face edited) {
  return WallSweeper(solid, face, std::move(edited)).run();
}

int wallOn(const Solid& solid, int face, int loop, int curve) {
  const std::optional<EdgeUse> use = edgeUnder(solid, face, solid.face(face).face.loops.at(loop).at(curve));
  return use ? solid.facesAt(use->edge)[solid.facesAt(use->edge).x == face ? 1 : 0] : face;
}

std::set<int> featureAtLoop(const Solid& solid, int face, int loop) {
  const int wall = wallOn(solid, face, loop, 0);
  const std::optional<RoundHole> hole = roundHoleAt(solid, wall);
  std::set<int> feature = hole ? hole->faces : featureAt(solid, wall);
  const bool isWhole =
      std::ranges::all_of(std::views::iota(0, sizeOf(solid.face(face).face.loops[loop])),
                          [&](int curve) { return feature.contains(wallOn(solid, face, loop, curve)); });
  return isWhole && !feature.contains(face) ? feature : std::set<int>();
}

}  // namespace trimlab

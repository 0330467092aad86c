#include "core/section/contours.hpp"

#include <algorithm>

#include "core/math/roots.hpp"
#include "core/section/conic_fit.hpp"
#include "core/section/level_arcs.hpp"

namespace trimlab {
namespace {

std::vector<Contour> contoursOfMesh(const TriangleMesh& mesh, const glm::dmat4& planeFromPart, double height) {
  std::vector<Contour> contours;
  for (const glm::ivec3& triangle : mesh.triangles) {
    std::vector<glm::dvec2> ends;
    for (int corner = 0; corner < 3; ++corner) {
      const glm::dvec3 a = transformPoint(planeFromPart, mesh.points[triangle[corner]]);
      const glm::dvec3 b = transformPoint(planeFromPart, mesh.points[triangle[(corner + 1) % 3]]);
      if ((a.z > height) != (b.z > height)) ends.emplace_back(glm::mix(a, b, (height - a.z) / (b.z - a.z)));
    }
    if (ends.size() == 2) contours.push_back({Curve2::line(ends[0], ends[1])});
  }
  return contours;
}

/// Enough to follow each bend of a piece of a loop, and of the surface under it.
int stepsAlong(const TrimPiece& piece, const FaceOverPlane& placed) {
  const Surface& surface = placed.face.surface;
  const glm::dvec2 share = glm::min(placed.compiled.loops.boundsOf(piece).size() / surface.domain().size(), 1.0);
  return 2 * piece.degree + static_cast<int>(3 * (share.x * surface.count(0) + share.y * surface.count(1)));
}

/// Adds the points at which a piece of a loop passes the height.
void addCrossings(const FaceOverPlane& placed, const TrimPiece& piece, double height, std::vector<glm::dvec2>& found) {
  const MonotoneLoops& loops = placed.compiled.loops;
  const auto above = [&](double t) { return placed.heightAt(loops.at(piece, t)) - height; };
  const auto addBetween = [&](double from, double to) {
    found.push_back(loops.at(piece, rootBetween(above, from, to)));
  };
  const int steps = stepsAlong(piece, placed);
  const auto placeOf = [&](int step) { return static_cast<double>(step) / steps; };
  std::vector<double> values(steps + 1);
  for (int step = 0; step <= steps; ++step) values[step] = above(placeOf(step));
  for (int step = 0; step <= steps; ++step) {
    const int before = std::max(step - 1, 0), after = std::min(step + 1, steps);
    if ((values[step] > 0) != (values[after] > 0)) addBetween(placeOf(step), placeOf(after));
    // Beside a sample that is nearer than its neighbours, the piece may dip through the plane and back.
    const double side = values[step] > 0 ? 1 : -1, own = side * values[step];
    const auto [nearer, further] = std::minmax({side * values[before], side * values[after]});
    if (own > nearer || own > further - own) continue;
    const double dip = lowestBetween([&](double t) { return side * above(t); }, placeOf(before), placeOf(after));
    if (side * above(dip) >= 0) continue;
    addBetween(placeOf(before), dip);
    addBetween(dip, placeOf(after));
  }
}

/// The zeros of the height on one Bézier patch.
struct PatchArcs {
  /// In the plane's space.
  Surface bezier;
  std::vector<LevelArc> arcs;
};

std::vector<PatchArcs> findArcs(const FaceOverPlane& placed, double height) {
  const PatchGrid& grid = placed.compiled.grid;
  Box2 near;
  for (int index = 0; index < sizeOf(grid.patches); ++index) {
    if (grid.patches[index].coverage != Coverage::empty && placed.comesNear(grid.patches[index].bounds, height, 0))
      near.add(grid.rectangle(index % grid.count(0), index / grid.count(0)));
  }
  std::vector<PatchArcs> found;
  if (near.empty()) return found;
  Surface surface = placed.face.surface.cut(near);
  for (glm::dvec4& point : surface.points) point = {transformPoint(placed.planeFromPart, point), point.w};
  for (Surface& bezier : surface.bezierPatches()) {
    // The weights are positive, so the numerator has the sign of the height.
    BezierField field{{bezier.knots[0].degree, bezier.knots[1].degree}, bezier.domain(), {}};
    for (const glm::dvec4& point : bezier.points) field.values.push_back((point.z - height) * point.w);
    std::vector<LevelArc> arcs = findLevelArcs(std::move(field));
    if (!arcs.empty()) found.push_back({std::move(bezier), std::move(arcs)});
  }
  return found;
}

std::vector<glm::dvec2> findCrossings(const FaceOverPlane& placed, const std::vector<PatchArcs>& patches,
                                      double height) {
  const MonotoneLoops& loops = placed.compiled.loops;
  std::vector<glm::dvec2> crossings;
  for (const TrimPiece& piece : loops.pieces) {
    const auto isTouched = [box = loops.boundsOf(piece)](const PatchArcs& patch) {
      return patch.bezier.domain().touches(box);
    };
    if (std::ranges::any_of(patches, isTouched)) addCrossings(placed, piece, height, crossings);
  }
  return crossings;
}

/// Cuts an arc where loops cross it, and adds the stretches that are inside them.
void addTrimmedArc(const Surface& bezier, const LevelArc& arc, const MonotoneLoops& loops,
                   const std::vector<glm::dvec2>& crossings, double tolerance, std::vector<Contour>& contours) {
  const auto pointAt = [&](const glm::dvec2& uv) {
    const SurfacePoint point = bezier.view().evaluate(uv);
    const glm::dvec3 normal = bezier.view().normal(uv, point);
    return PathPoint{uv[arc.axis], glm::dvec2(point.position), {-normal.y, normal.x}};
  };
  const PlanePath path = [&](double t) { return pointAt(arc.at(t)); };
  const Box2 cell = arc.field->domain.grown(1e-9 * arc.field->domain.size());
  std::vector<PathPoint> cuts{pointAt(arc.from)};
  for (const glm::dvec2& uv : crossings) {
    if (cell.contains(uv) && uv[arc.axis] > arc.from[arc.axis] && uv[arc.axis] < arc.to[arc.axis])
      cuts.push_back(pointAt(uv));
  }
  std::ranges::sort(cuts, {}, &PathPoint::t);
  cuts.push_back(pointAt(arc.to));
  for (int i = 1; i < sizeOf(cuts); ++i) {
    if (loops.encloses(arc.at(pointBetween(path, cuts[i - 1], cuts[i], 0.47).t)))
      fitConics(path, cuts[i - 1], cuts[i], tolerance, contours.emplace_back());
  }
}

}  // namespace

bool FaceOverPlane::comesNear(const Box3& box, double height, double reach) const {
  const glm::dvec3 upwards(planeFromPart[0].z, planeFromPart[1].z, planeFromPart[2].z);
  return !box.empty() && std::abs(transformPoint(planeFromPart, box.centre()).z - height) <=
                             glm::dot(glm::abs(upwards), box.size() / 2.0) + reach;
}

std::vector<Contour> contoursOf(const FaceOverPlane& placed, double height, double tolerance) {
  if (!placed.comesNear(placed.compiled.bounds, height, 0)) return {};
  if (placed.face.mesh) return contoursOfMesh(*placed.face.mesh, placed.planeFromPart, height);
  const std::vector<PatchArcs> patches = findArcs(placed, height);
  const std::vector<glm::dvec2> crossings = findCrossings(placed, patches, height);
  std::vector<Contour> contours;
  for (const PatchArcs& patch : patches) {
    for (const LevelArc& arc : patch.arcs)
      addTrimmedArc(patch.bezier, arc, placed.compiled.loops, crossings, tolerance, contours);
  }
  return contours;
}

Box<1> heightsOfEdgesInPlane(const FaceOverPlane& placed, double reach) {
  Box<1> heights;
  // The triangles of a mesh share their corners exactly, so any height will do for them.
  if (placed.face.mesh || !placed.comesNear(placed.compiled.bounds, 0, reach)) return heights;
  const MonotoneLoops& loops = placed.compiled.loops;
  for (const TrimPiece& piece : loops.pieces) {
    Box<1> own;
    const int steps = 2 * stepsAlong(piece, placed);
    const auto isInPlane = [&] { return own.min.x >= -reach && own.max.x <= reach; };
    for (int step = 0; step <= steps && isInPlane(); ++step)
      own.add(glm::dvec1(placed.heightAt(loops.at(piece, static_cast<double>(step) / steps))));
    if (isInPlane()) heights.add(own);
  }
  return heights;
}

}  // namespace trimlab

#include "core/solid/holes.hpp"

#include <fmt/core.h>

#include <numbers>

namespace trimlab {
namespace {

template <class Accept>
std::set<int> facesReachedFrom(const Solid& solid, int first, const Accept& accepts) {
  std::set<int> reached{first};
  for (std::vector<int> waiting{first}; !waiting.empty();) {
    const int face = waiting.back();
    waiting.pop_back();
    for (const EdgeLoop& loop : solid.face(face).loops) {
      for (const EdgeUse& use : loop) {
        const int next = solid.faceAcross(use);
        if (reached.contains(next) || !accepts(next, use.edge)) continue;
        reached.insert(next);
        waiting.push_back(next);
      }
    }
  }
  return reached;
}

/// Judges faces by how they lie about one axis.
class HoleAxis {
 public:
  HoleAxis(const Solid& solid, const ExactForm& form) : solid_(solid), form_(form) {}

  double heightOf(const glm::dvec3& point) const { return glm::dot(point - form_.origin, form_.axis); }
  glm::dvec3 radialOf(const glm::dvec3& point) const { return point - form_.origin - heightOf(point) * form_.axis; }

  /// It is a surface of revolution about the axis, and its outside is towards the axis.
  bool facesAxis(int face) const {
    const ImplicitSurface& surface = *solid_.implicit(face);
    if (!isAnalytic(surface.kind()) || surface.kind() == SurfaceKind::plane) return false;
    if (glm::length(radialOf(surface.form().origin)) > solid_.leastFeature() ||
        (surface.kind() != SurfaceKind::sphere && !isParallel(surface.form().axis)))
      return false;
    const glm::dvec3 point = solid_.face(face).face.surface.at(solid_.face(face).compiled->grid.domain().centre());
    return glm::dot(surface.contactOf(point).normal, radialOf(point)) < 0;
  }

  /// A floor, or the shoulder of a counterbore.
  bool isStep(int face) const {
    const ImplicitSurface& surface = *solid_.implicit(face);
    return surface.kind() == SurfaceKind::plane && isParallel(surface.form().axis) &&
           std::ranges::all_of(solid_.neighboursOf(face), [&](int next) { return facesAxis(next); });
  }

  /// The least and the greatest height of the edges.
  glm::dvec2 heightsOf(const std::set<int>& edges) const {
    glm::dvec2 heights(1e300, -1e300);
    for (const int edge : edges) {
      for (const glm::dvec3& point : pointsAlong(solid_.edges()[edge].curve.spline, 16))
        heights = {std::min(heights.x, heightOf(point)), std::max(heights.y, heightOf(point))};
    }
    return heights;
  }

  /// Whether the faces go more than half way round, as a fillet or the end of a slot does not.
  bool isEncircledBy(const std::set<int>& edges) const {
    std::vector<double> angles;
    for (const int edge : edges) {
      for (const glm::dvec3& point : pointsAlong(solid_.edges()[edge].curve.spline, 16))
        angles.push_back(analyticParameters(SurfaceKind::cylinder, form_, point).x);
    }
    std::ranges::sort(angles);
    angles.push_back(angles.front() + 2 * std::numbers::pi);
    return std::ranges::adjacent_find(angles, [](double a, double b) { return b - a > 3; }) == angles.end();
  }

 private:
  bool isParallel(const glm::dvec3& direction) const { return glm::length(glm::cross(direction, form_.axis)) < 1e-6; }

  const Solid& solid_;
  const ExactForm& form_;
};

std::set<int> edgesOfAll(const Solid& solid, const std::set<int>& faces) {
  std::set<int> edges;
  for (const int face : faces) edges.merge(solid.edgesOf(face));
  return edges;
}

/// Finds the mouth at which the hole begins, and what closes its other end.
void findEnds(const Solid& solid, const ExactForm& form, const std::optional<glm::dvec3>& near, RoundHole& hole) {
  const HoleAxis axis(solid, form);
  const glm::dvec2 bore = axis.heightsOf(edgesOfAll(solid, hole.bore));
  const double middle = (bore.x + bore.y) / 2;
  // The edges that lead out of the hole below the middle of the bore, and above it.
  std::array<std::set<int>, 2> mouths;
  for (const int edge : edgesOfAll(solid, hole.faces)) {
    if (hole.faces.contains(solid.facesAt(edge).x) && hole.faces.contains(solid.facesAt(edge).y)) continue;
    mouths[axis.heightOf(probeOf(solid.edges()[edge].curve.spline)[0]) > middle ? 1 : 0].insert(edge);
  }
  int end = near && axis.heightOf(*near) < middle ? 0 : 1;
  if (mouths[end].empty()) end = 1 - end;
  const glm::dvec2 mouth = mouths[end].empty() ? glm::dvec2(bore[end]) : axis.heightsOf(mouths[end]);
  hole.centre = form.origin + (mouth.x + mouth.y) / 2 * form.axis;
  hole.axis = end == 0 ? form.axis : -form.axis;
  hole.depth = std::abs(bore[1 - end] - (mouth.x + mouth.y) / 2);
  if (mouths[end].empty()) return;
  const glm::ivec2& sides = solid.facesAt(*mouths[end].begin());
  hole.host = hole.faces.contains(sides.x) ? sides.y : sides.x;
  for (const int face : hole.faces) {
    const double nearest = axis.heightsOf(solid.edgesOf(face))[end];
    const bool isBeyond = (nearest - bore[1 - end]) * (end == 0 ? 1 : -1) > -solid.leastFeature();
    if (isBeyond && mouths[1 - end].empty()) hole.floor.insert(face);
  }
}

}  // namespace

std::set<int> facesContinuing(const Solid& solid, int face) {
  return facesReachedFrom(solid, face, [&](int next, int) { return solid.shareSurface(face, next); });
}

std::optional<RoundHole> roundHoleAt(const Solid& solid, int face, const std::optional<glm::dvec3>& near) {
  const bool isFlat = solid.implicit(face)->kind() == SurfaceKind::plane;
  if (isFlat && solid.neighboursOf(face).empty()) return std::nullopt;
  const int wall = isFlat ? *solid.neighboursOf(face).begin() : face;
  const HoleAxis axis(solid, solid.implicit(wall)->form());
  if (!axis.facesAxis(wall) || (isFlat && !axis.isStep(face))) return std::nullopt;
  RoundHole hole{
      facesReachedFrom(solid, face, [&](int next, int) { return axis.facesAxis(next) || axis.isStep(next); })};
  // The bore is the face itself, or else the nearest cylinder.
  const auto remoteness = [&](int each) {
    if (solid.implicit(each)->kind() != SurfaceKind::cylinder) return 3;
    return each == face ? 0 : (solid.neighboursOf(face).contains(each) ? 1 : 2);
  };
  const int bore = std::ranges::min(hole.faces, {}, remoteness);
  if (remoteness(bore) == 3) return std::nullopt;
  std::ranges::copy_if(hole.faces, std::inserter(hole.bore, hole.bore.end()),
                       [&](int each) { return solid.shareSurface(bore, each); });
  hole.bore.insert(bore);
  if (!axis.isEncircledBy(edgesOfAll(solid, hole.bore))) return std::nullopt;
  hole.face = face;
  hole.diameter = 2 * solid.implicit(bore)->form().radius;
  findEnds(solid, solid.implicit(bore)->form(), near, hole);
  return hole;
}

std::set<int> featureAt(const Solid& solid, int face) {
  const auto isOuterEdge = [&](int next, int edge) {
    const SolidFace& other = solid.face(next);
    for (int loop = 0; loop < sizeOf(other.loops); ++loop) {
      if (other.isInner[loop] && std::ranges::count(other.loops[loop], edge, &EdgeUse::edge) > 0) return false;
    }
    return true;
  };
  std::set<int> faces = facesReachedFrom(solid, face, isOuterEdge);
  Box3 own, rest;
  for (const auto& [id, each] : solid.faces()) (faces.contains(id) ? own : rest).add(each.compiled->bounds);
  // The outside of a solid is also bounded by inner loops, if a bore has a hole in its side.
  return own.diagonal() < 0.999 * solid.size() && !rest.empty() ? faces : std::set<int>();
}

std::set<int> facesOfHole(const Solid& solid, int face) {
  if (const std::optional<RoundHole> hole = roundHoleAt(solid, face)) return hole->faces;
  std::set<int> faces = featureAt(solid, face);
  if (faces.empty()) throw Refusal(fmt::format("'{}' is no wall of a hole", solid.face(face).face.name));
  return faces;
}

}  // namespace trimlab

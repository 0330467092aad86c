#include "core/solid/moves.hpp"

#include <fmt/core.h>

#include "core/brep/derived_surfaces.hpp"
#include "core/edit/face_edits.hpp"
#include "core/solid/attach.hpp"

namespace trimlab {
namespace {

void requireWithinReach(const Solid& solid, double length) {
  constexpr double farthest = 1000;
  if (!std::isfinite(length)) throw Refusal("a length is not a number");
  if (length > farthest * solid.size())
    throw Refusal(fmt::format("{:g} mm is out of all proportion to the solid", length));
}

ModelChange finishAttached(Draft& draft, const Reshaping& reshaping) {
  attachEdges(draft, reshaping);
  return draft.finish();
}

/// A cone or a torus between the bore and the rest of the solid, unlike the tip of a drill.
bool softensTheBore(const Solid& solid, const RoundHole& hole, int face) {
  const SurfaceKind kind = solid.implicit(face)->kind();
  bool meetsBore = false, meetsOthers = false;
  for (const int next : solid.neighboursOf(face)) {
    meetsBore = meetsBore || hole.bore.contains(next);
    meetsOthers = meetsOthers || (!hole.bore.contains(next) && !solid.shareSurface(face, next));
  }
  return (kind == SurfaceKind::cone || kind == SurfaceKind::torus) && meetsBore && meetsOthers;
}

/// Whether the face goes right round, on a NURBS that does not close but runs on past its start. A file can have that
/// where its seam is no isoline. Moving a point there would part the two layers.
bool overlapsAtSeam(const Face& face) {
  std::map<int, glm::dvec2> centres;
  const bool goesRound = std::ranges::any_of(face.loops | std::views::join, [&](const TrimCurve& trim) {
    if (!trim.seam || trim.edge == TrimCurve::noEdge) return false;
    const glm::dvec2 centre = (trim.curve.startPoint() + trim.curve.endPoint()) / 2.0;
    const glm::dvec2 apart = glm::abs(centres.try_emplace(trim.edge, centre).first->second - centre);
    return glm::any(glm::greaterThan(apart, 0.1 * face.surface.domain().size()));
  });
  if (!goesRound) return false;
  const SourceSurface source{.spline = face.surface};
  const Carrier carrier(source, 1e-5 * face.surface.controlBounds().diagonal());
  return carrier.period(0) == 0 && carrier.period(1) == 0;
}

}  // namespace

ModelChange moveFace(const Solid& solid, int face, double distance) {
  requireWithinReach(solid, std::abs(distance));
  Draft draft(solid);
  Reshaping reshaping;
  for (const int each : facesContinuing(solid, face)) {
    const ImplicitSurface& old = *solid.implicit(each);
    const bool isReversed = old.surface().reversed;
    try {
      draft.reshape(each, {offsetOf(old.surface().source, isReversed ? -distance : distance), isReversed});
    } catch (const Doubt& doubt) {
      throw Refusal(fmt::format("'{}' cannot move that far: {}", solid.face(each).face.name, doubt.what()));
    }
    reshaping.carries[each] = [&old, distance](const glm::dvec3& point) {
      return point + distance * old.contactOf(point).normal;
    };
  }
  return finishAttached(draft, reshaping);
}

ModelChange moveFaces(const Solid& solid, const std::set<int>& faces, const glm::dvec3& offset) {
  requireWithinReach(solid, glm::length(offset));
  glm::dmat4 shift(1);
  shift[3] = {offset, 1};
  Draft draft(solid);
  Reshaping reshaping;
  for (const int face : faces) {
    draft.reshape(face, solid.implicit(face)->surface().transformed(shift));
    reshaping.carries[face] = [offset](const glm::dvec3& point) { return point + offset; };
  }
  return finishAttached(draft, reshaping);
}

ModelChange moveSurfacePoint(const Solid& solid, int face, int index, const glm::dvec4& point) {
  const Face& old = solid.face(face).face;
  requireWithinReach(solid, glm::distance(point, old.surface.points.at(index)));
  if (overlapsAtSeam(old))
    throw Refusal(fmt::format("the surface of '{}' overlaps itself at its seam, and would come apart", old.name));
  Face edited{.surface = old.surface, .reversed = old.reversed};
  setSurfacePoint(edited, index, point);
  edited.surface.validate("surface");
  const ImplicitSurface before(SidedSurface::splineOf(old), 0);
  Draft draft(solid);
  draft.reshape(face, SidedSurface::splineOf(edited));
  const Carry carry = [&](const glm::dvec3& from) {
    const glm::dvec2 uv = before.contactOf(from).uv;
    return from + (edited.surface.at(uv) - old.surface.at(uv));
  };
  // A surface that folds over has turned round somewhere.
  constexpr int steps = 16;
  const Box2 domain = solid.face(face).compiled->grid.domain();
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      const glm::dvec2 uv = domain.min + domain.size() * (glm::dvec2(column, row) + 0.5) / (1.0 * steps);
      if (glm::dot(edited.surface.normal(uv), old.surface.normal(uv)) < 0)
        throw Refusal(fmt::format("'{}' would fold over", old.name));
    }
  }
  return finishAttached(draft, {{{face, carry}}});
}

ModelChange resizeHole(const Solid& solid, const RoundHole& hole, double diameter) {
  requireWithinReach(solid, diameter);
  if (diameter < 10 * solid.leastFeature()) throw Refusal(fmt::format("a diameter of {:g} mm is too small", diameter));
  const double growth = (diameter - hole.diameter) / 2;
  const Carry carry = [&](const glm::dvec3& point) {
    const glm::dvec3 radial = point - hole.centre - glm::dot(point - hole.centre, hole.axis) * hole.axis;
    return glm::length(radial) > solid.precision() ? point + growth * glm::normalize(radial) : point;
  };
  Draft draft(solid);
  Reshaping reshaping;
  for (const int face : hole.faces) {
    if (!hole.bore.contains(face) && !softensTheBore(solid, hole, face)) continue;
    SidedSurface surface = solid.implicit(face)->surface();
    ExactForm& form = surface.source.form.emplace(solid.implicit(face)->form());
    form.radius = hole.bore.contains(face) ? diameter / 2 : form.radius + growth;
    if (surface.source.kind == SurfaceKind::cone && form.radius < 0) {
      form.origin -= form.radius / std::tan(form.angle) * form.axis;
      form.radius = 0;
    }
    draft.reshape(face, std::move(surface));
    reshaping.carries[face] = carry;
  }
  return finishAttached(draft, reshaping);
}

ModelChange deepenHole(const Solid& solid, const RoundHole& hole, double depth) {
  if (!hole.isBlind()) throw Refusal("a through hole has no floor to move");
  return moveFaces(solid, hole.floor, (depth - hole.depth) * hole.axis);
}

}  // namespace trimlab

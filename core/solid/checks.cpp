#include "core/solid/checks.hpp"

#include <fmt/core.h>

#include "core/nurbs/meetings.hpp"

namespace trimlab {
namespace {

/// For each loop, whether the face is on its left, with u to the right and v upwards.
std::vector<bool> sidesOfLoops(const MonotoneLoops& loops) {
  std::vector<double> votes(loops.loopEnds.size());
  for (const TrimChain& chain : loops.chains) {
    const glm::dvec2 from = loops.at(loops.pieces[chain.firstPiece], 0);
    const glm::dvec2 to = loops.at(loops.pieces[chain.firstPiece + chain.pieceCount - 1], 1);
    votes[std::ranges::upper_bound(loops.loopEnds, chain.firstPiece) - loops.loopEnds.begin()] +=
        (chain.faceOnLeft ? 1 : -1) * glm::distance(from, to);
  }
  std::vector<bool> sides;
  std::ranges::transform(votes, std::back_inserter(sides), [](double vote) { return vote > 0; });
  return sides;
}

/// A trim curve in a domain that is stretched to be roughly in millimetres.
struct StretchedCurve {
  Curve2 curve;
  Box2 box;
  bool isChanged;

  bool endsNear(const glm::dvec2& point, double reach) const {
    return std::min(glm::distance(curve.startPoint(), point), glm::distance(curve.endPoint(), point)) <= reach;
  }
};

std::vector<StretchedCurve> stretchedCurves(const Draft& draft, const DraftFace& touched) {
  const Face& face = touched.face;
  const SurfacePoint middle = face.surface.view().evaluate(touched.compiled->grid.domain().centre());
  const glm::dvec3 stretch(glm::length(middle.alongU), glm::length(middle.alongV), 1);
  std::vector<StretchedCurve> curves;
  for (const TrimLoop& loop : face.loops) {
    for (const TrimCurve& trim : loop) {
      Curve2 curve = trim.curve;
      for (glm::dvec3& point : curve.points) point *= stretch;
      const Box2 box = controlBoundsOf(curve);
      curves.push_back({std::move(curve), box, draft.changedEdges().contains(trim.edge)});
    }
  }
  return curves;
}

bool meetApartFromEnds(const StretchedCurve& first, const StretchedCurve& second, double clearance, double slack) {
  if (!first.box.grown(glm::dvec2(clearance)).touches(second.box)) return false;
  const auto isJoint = [&](const glm::dvec2& point) {
    return first.endsNear(point, slack) && second.endsNear(point, slack);
  };
  const double shorter = std::min(first.box.diagonal(), second.box.diagonal());
  return std::ranges::any_of(meetingsOf(first.curve, second.curve, clearance), [&](const Meeting& meeting) {
    // Curves that leave a joint at no angle stay near each other for a while, but not for their whole length.
    const bool isFolded = glm::distance(meeting.start, meeting.end) > std::max(0.7 * shorter, 2 * slack);
    return isFolded ||
           !(isJoint(meeting.start) || isJoint(meeting.end) || isJoint((meeting.start + meeting.end) / 2.0));
  });
}

bool hasMeetingCurves(const Draft& draft, const DraftFace& touched) {
  const std::vector<StretchedCurve> curves = stretchedCurves(draft, touched);
  const double clearance = draft.solid().leastFeature() / 4 + touched.face.tolerance;
  for (int first = 0; first < sizeOf(curves); ++first) {
    for (int second = 0; second < sizeOf(curves) && curves[first].isChanged; ++second) {
      if ((second > first || !curves[second].isChanged) &&
          meetApartFromEnds(curves[first], curves[second], clearance, 4 * clearance))
        return true;
    }
  }
  return false;
}

}  // namespace

void requireClosed(const Draft& draft) {
  std::vector<glm::ivec2> uses(draft.edges().size(), glm::ivec2(0));
  for (const int face : draft.faces()) {
    for (const EdgeLoop& loop : draft.loopsOf(face)) {
      for (const EdgeUse& use : loop) ++uses[use.edge][use.forward ? 0 : 1];
    }
  }
  if (std::ranges::any_of(uses, [](const glm::ivec2& count) { return count.x != count.y || count.x > 1; }))
    throw Refusal("it would leave a wall of no thickness, or faces that do not meet");
}

void requireSoundLoops(const Draft& draft) {
  for (const auto& [id, touched] : draft.touched()) {
    const Face& face = touched.face;
    if (hasMeetingCurves(draft, touched)) throw Refusal(fmt::format("two edges of '{}' would meet", face.name));
    // `trimFace` leaves the curves on a plane running as they do seen from outside.
    std::vector<bool> expected(touched.compiled->loops.loopEnds.size(),
                               face.kind != SurfaceKind::plane || !face.reversed);
    if (touched.keepsCurves) expected = sidesOfLoops(draft.solid().face(id).compiled->loops);
    if (sidesOfLoops(touched.compiled->loops) != expected)
      throw Refusal(fmt::format("a loop would leave '{}', or turn it inside out", face.name));
  }
}

}  // namespace trimlab

#include "core/compile/inner_loops.hpp"

#include <map>
#include <set>

#include "core/compile/monotone_loops.hpp"

namespace trimlab {
namespace {

using ExactPoint = std::pair<double, double>;

ExactPoint exactPointOf(const glm::dvec3& point) { return {point.x, point.y}; }

/// A curve that overshoots by a file's tolerance does not count.
bool leavesDomain(const Face& face) {
  constexpr int samplesPerSpan = 8;
  const Box2 nearby = face.surface.domain().grown(1e-3 * face.surface.domain().size());
  for (const TrimLoop& loop : face.loops) {
    for (const TrimCurve& trim : loop) {
      const std::vector<double> breaks = trim.curve.knots.breaks();
      for (int sample = 0; sample < samplesPerSpan * (sizeOf(breaks) - 1); ++sample) {
        const int span = sample / samplesPerSpan;
        const double t = between(breaks[span], breaks[span + 1], (sample % samplesPerSpan) / double{samplesPerSpan});
        if (!nearby.contains(trim.curve.at(t))) return true;
      }
    }
  }
  return false;
}

/// The pieces of the clipped loops, less the pairs that run along the same stretch of a side and so cancel out.
std::vector<Curve2> boundingPieces(const MonotoneLoops& loops) {
  std::vector<Curve2> curves;
  std::set<std::pair<ExactPoint, ExactPoint>> lines;
  for (const TrimPiece& piece : loops.pieces) {
    const auto first = loops.points.begin() + piece.firstPoint;
    const ExactPoint start = exactPointOf(first[0]), end = exactPointOf(first[piece.degree]);
    if (piece.degree > 1) {
      curves.push_back({KnotVector::bezier(piece.degree), {first, first + piece.degree + 1}});
    } else if (lines.erase(std::minmax(start, end)) == 0) {
      lines.insert(std::minmax(start, end));
    }
  }
  for (const auto& [start, end] : lines)
    curves.push_back(Curve2::line({start.first, start.second}, {end.first, end.second}));
  return curves;
}

}  // namespace

std::vector<TrimLoop> loopsWithinDomain(const Face& face) {
  if (!leavesDomain(face)) return face.loops;
  const std::vector<Curve2> curves = boundingPieces(makeMonotoneLoops(face));
  std::map<ExactPoint, std::set<int>> unusedAt;
  for (int curve = 0; curve < sizeOf(curves); ++curve) {
    for (const glm::dvec3& end : {curves[curve].points.front(), curves[curve].points.back()})
      unusedAt[exactPointOf(end)].insert(curve);
  }
  // An even number of pieces meet at each point, so a walk ends where it began.
  std::vector<TrimLoop> loops;
  for (auto& [start, unused] : unusedAt) {
    if (!unused.empty()) loops.emplace_back();
    for (ExactPoint at = start; !unusedAt.at(at).empty();) {
      const int next = unusedAt.at(at).extract(unusedAt.at(at).begin()).value();
      loops.back().push_back(
          {exactPointOf(curves[next].points.front()) == at ? curves[next] : curves[next].reversed()});
      at = exactPointOf(loops.back().back().curve.points.back());
      unusedAt.at(at).erase(next);
    }
  }
  return loops;
}

}  // namespace trimlab

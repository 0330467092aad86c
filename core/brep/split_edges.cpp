#include "core/brep/split_edges.hpp"

#include <utility>

#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

struct SplitEdge {
  /// Rising, with both ends.
  std::vector<double> cuts;
  /// The point at each cut, and the edge that follows it.
  std::vector<glm::dvec3> points;
  std::vector<int> pieces;

  int nearestCut(double t) const {
    return static_cast<int>(std::ranges::min_element(cuts, {}, [&](double cut) { return std::abs(cut - t); }) -
                            cuts.begin());
  }
};

std::map<int, SplitEdge> findCuts(std::span<const TrimmedFace> faces, const std::vector<Edge>& edges) {
  std::map<int, SplitEdge> splits;
  for (const TrimmedFace& trimmed : faces) {
    auto span = trimmed.spans.begin();
    for (const TrimLoop& loop : trimmed.face.loops) {
      for (auto trim = loop.begin(); trim != loop.end() && span != trimmed.spans.end(); ++trim, ++span) {
        if (trim->edge == TrimCurve::noEdge) continue;
        const KnotVector& knots = edges[trim->edge].curve.spline.knots;
        for (const double t : {span->x, span->y}) {
          if (t == knots.start() || t == knots.end()) continue;
          SplitEdge& split = splits.try_emplace(trim->edge, SplitEdge{{knots.start(), knots.end()}}).first->second;
          if (std::abs(split.cuts[split.nearestCut(t)] - t) > 1e-7 * (knots.end() - knots.start()))
            split.cuts.insert(std::ranges::upper_bound(split.cuts, t), t);
        }
      }
    }
  }
  return splits;
}

void splitEdge(int edge, SplitEdge& split, std::vector<Edge>& edges, std::vector<glm::dvec3>& vertices) {
  const Edge whole = edges[edge];
  for (const double t : split.cuts) split.points.push_back(whole.curve.spline.at(t));
  int start = whole.vertices.x;
  for (int i = 1; i < sizeOf(split.cuts); ++i) {
    const bool isLast = i + 1 == sizeOf(split.cuts);
    const int end = isLast ? whole.vertices.y : sizeOf(vertices);
    if (!isLast) vertices.push_back(split.points[i]);
    split.pieces.push_back(i == 1 ? edge : sizeOf(edges));
    edges.resize(std::max(sizeOf(edges), split.pieces.back() + 1));
    edges[split.pieces.back()].curve = whole.curve.cut(split.cuts[i - 1], split.cuts[i]);
    edges[split.pieces.back()].vertices = {start, end};
    start = end;
  }
}

void appendPieces(const TrimCurve& trim, const glm::dvec2& span, const SplitEdge& split, const Surface& surface,
                  TrimLoop& loop) {
  const int first = split.nearestCut(span.x), last = split.nearestCut(span.y), way = last > first ? 1 : -1;
  const SpacePath path = [&](double t) { return surface.at(trim.curve.at(t)); };
  double from = trim.curve.knots.start();
  for (int cut = first; cut != last; cut += way) {
    double to = trim.curve.knots.end();
    if (cut + way != last)
      to = nearestParameter(path, split.points[cut + way], sampleParameters(trim.curve.knots, 2, 24));
    if (!(to > from)) continue;
    loop.push_back({trim.curve.cut(from, to), split.pieces[std::min(cut, cut + way)], trim.seam});
    from = to;
  }
}

}  // namespace

std::vector<int> edgesToSplit(const TrimmedFace& face, const std::vector<Edge>& edges) {
  std::vector<int> found;
  for (const auto& [edge, split] : findCuts({&face, 1}, edges)) found.push_back(edge);
  return found;
}

void splitEdges(std::span<TrimmedFace> faces, std::vector<Edge>& edges, std::vector<glm::dvec3>& vertices) {
  std::map<int, SplitEdge> splits = findCuts(faces, edges);
  if (splits.empty()) return;
  for (auto& [edge, split] : splits) splitEdge(edge, split, edges, vertices);
  for (TrimmedFace& trimmed : faces) {
    if (trimmed.spans.empty()) continue;
    auto span = trimmed.spans.begin();
    for (TrimLoop& loop : trimmed.face.loops) {
      for (TrimCurve& trim : std::exchange(loop, {})) {
        const auto split = splits.find(trim.edge);
        if (split == splits.end())
          loop.push_back(std::move(trim));
        else
          appendPieces(trim, *span, split->second, trimmed.face.surface, loop);
        ++span;
      }
    }
    trimmed.spans.clear();
  }
}

}  // namespace trimlab

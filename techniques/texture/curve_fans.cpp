#include "techniques/texture/curve_fans.hpp"

#include "core/compile/monotone_curve.hpp"
#include "core/nurbs/derivative_bounds.hpp"

namespace trimlab::techniques::texture {
namespace {

/// Pieces of one chain. Where they miss the window, their chord will do.
void addPiecesNear(const MonotoneLoops& loops, int first, int last, const Box2& window, MonotoneLoop& loop) {
  const glm::dvec2 start = loops.at(loops.pieces[first], 0), end = loops.at(loops.pieces[last - 1], 1);
  if (!Box2::around(start, end).touches(window)) {
    loop.push_back({{{start, 1}, {end, 1}}});
  } else if (last - first == 1) {
    const auto points = loops.points.begin() + loops.pieces[first].firstPoint;
    loop.push_back({{points, points + loops.pieces[first].degree + 1}});
  } else {
    addPiecesNear(loops, first, (first + last) / 2, window, loop);
    addPiecesNear(loops, (first + last) / 2, last, window, loop);
  }
}

/// The loops cut down to the window in double precision, so that floats are enough for the rest.
std::vector<MonotoneLoop> loopsWithin(const MonotoneLoops& loops, const Box2& window) {
  std::vector<MonotoneLoop> kept;
  auto chain = loops.chains.begin();
  for (const int end : loops.loopEnds) {
    MonotoneLoop loop;
    for (; chain != loops.chains.end() && chain->firstPiece < end; ++chain)
      addPiecesNear(loops, chain->firstPiece, chain->firstPiece + chain->pieceCount, window, loop);
    Box2 bounds;
    for (const MonotoneCurve& curve : loop) bounds.add(curve.start());
    if (bounds.touches(window)) kept.push_back(std::move(loop));
  }
  clipLoops(kept, window);
  return kept;
}

/// Equations 20 to 23: a chord of n equal steps is within sup |f''| / (8 n²) of the curve.
int chordsFor(const std::vector<glm::dvec4>& points, double error) {
  constexpr double mostChords = 1 << 14;
  const int degree = sizeOf(points) - 1;
  const double second = degree > 1 ? boundDerivatives(points, degree, 0).second.x : 0;
  return static_cast<int>(std::clamp(std::ceil(std::sqrt(second / (8 * error))), 1.0, mostChords));
}

}  // namespace

void CurveFans::append(const CurveFans& other) {
  for (const int first : other.firsts) firsts.push_back(first + sizeOf(vertices));
  counts.insert(counts.end(), other.counts.begin(), other.counts.end());
  for (const CurveVertex& vertex : other.vertices)
    vertices.push_back({vertex.t, vertex.firstPoint + sizeOf(points), vertex.degree});
  points.insert(points.end(), other.points.begin(), other.points.end());
}

CurveFans curveFansOf(const MonotoneLoops& loops, const Box2& window, const AtlasSlot& slot, double errorTexels) {
  const glm::dvec2 scale = glm::dvec2(slot.size) / window.size();
  CurveFans fans;
  for (const MonotoneLoop& loop : loopsWithin(loops, window)) {
    fans.firsts.push_back(sizeOf(fans.vertices));
    for (const MonotoneCurve& curve : loop) {
      std::vector<glm::dvec4> inAtlas;
      inAtlas.reserve(curve.points.size());
      for (const glm::dvec3& point : curve.points)
        inAtlas.emplace_back((glm::dvec2(point) - window.min) * scale + glm::dvec2(slot.corner), 0,
                             point.z / curve.points[0].z);
      const int chords = chordsFor(inAtlas, errorTexels);
      for (int step = 0; step < chords; ++step)
        fans.vertices.push_back(
            {static_cast<float>(step) / static_cast<float>(chords), sizeOf(fans.points), curve.degree()});
      for (const glm::dvec4& point : inAtlas)
        fans.points.emplace_back(glm::dvec2(point) * point.w, point.w, slot.plane);
    }
    fans.counts.push_back(sizeOf(fans.vertices) - fans.firsts.back());
  }
  return fans;
}

}  // namespace trimlab::techniques::texture

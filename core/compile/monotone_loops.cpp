#include "core/compile/monotone_loops.hpp"

#include "core/compile/monotone_curve.hpp"
#include "core/nurbs/derivative_bounds.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

double bulgeOf(std::span<const glm::dvec3> points) {
  const glm::dvec2 start(points.front());
  const glm::dvec2 chord = glm::dvec2(points.back()) - start;
  double bulge = 0;
  for (const glm::dvec3& point : points) bulge = std::max(bulge, std::abs(cross2(chord, glm::dvec2(point) - start)));
  return bulge;
}

/// The parameters in [0, 1] at which a Bézier curve turns round in u or in v, with 0 and 1.
std::vector<double> turningPoints(const Curve2& bezier, const glm::dvec2& noise) {
  const int degree = bezier.knots.degree;
  std::vector<double> cuts{0, 1};
  for (int axis = 0; axis < 2; ++axis) {
    const auto rises = [&](const glm::dvec3& a, const glm::dvec3& b) { return a[axis] < b[axis]; };
    if (std::is_sorted(bezier.points.begin(), bezier.points.end(), rises) ||
        std::is_sorted(bezier.points.rbegin(), bezier.points.rend(), rises)) {
      continue;
    }
    std::vector<double> positions, weights;
    for (const glm::dvec3& point : bezier.points) {
      weights.push_back(point.z / bezier.points[0].z);
      positions.push_back((point[axis] - bezier.points[0][axis]) * weights.back());
    }
    const ScaledBernstein position(degree, 0, positions);
    const ScaledBernstein weight(degree, 0, weights);
    const ScaledBernstein slope = (position.derivative(0) * weight).minus(1, position * weight.derivative(0));
    const double lightest = *std::min_element(weights.begin(), weights.end());
    for (const double t : signChanges(slope.coefficients(), noise[axis] * lightest * lightest)) cuts.push_back(t);
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

MonotoneLoop monotonePieces(const TrimLoop& loop, int firstCurve, const glm::dvec2& noise) {
  MonotoneLoop drafts;
  for (const TrimCurve& trim : loop) {
    for (Curve2& bezier : trim.curve.bezierSegments()) {
      bezier.knots = KnotVector::bezier(bezier.knots.degree);
      const std::vector<double> cuts = turningPoints(bezier, noise);
      for (int i = 1; i < sizeOf(cuts); ++i) {
        MonotoneCurve draft{cuts.size() == 2 ? bezier.points : bezier.cut(cuts[i - 1], cuts[i]).points,
                            trim.seam ? Stroke::seam : Stroke::edge,
                            firstCurve + static_cast<int>(&trim - loop.data())};
        const glm::dvec2 extent = glm::abs(draft.end() - draft.start());
        if (bulgeOf(draft.points) <= extent.x * noise.y + extent.y * noise.x) {
          draft.points = {{draft.start(), 1}, {draft.end(), 1}};
        }
        drafts.push_back(std::move(draft));
      }
    }
  }
  return drafts;
}

/// Makes each piece start exactly where the one before ends: rounding errors are snapped, real gaps bridged.
MonotoneLoop closeGaps(MonotoneLoop drafts, const glm::dvec2& noise) {
  MonotoneLoop closed;
  if (drafts.empty()) return closed;
  glm::dvec2 previous = drafts.back().end();
  for (MonotoneCurve& draft : drafts) {
    if (glm::all(glm::lessThanEqual(glm::abs(draft.start() - previous), noise * 100.0))) {
      draft.points.front() = glm::dvec3(previous, draft.points.front().z);
    } else {
      closed.push_back({{{previous, 1}, {draft.start(), 1}}, draft.stroke, draft.source, true});
    }
    previous = draft.end();
    if (draft.start() != draft.end()) closed.push_back(std::move(draft));
  }
  return closed;
}

/// This is most of the work of compiling an edited face.
void boundPiece(TrimPiece& piece, const std::vector<glm::dvec3>& points) {
  if (piece.degree == 1) return;
  std::vector<glm::dvec4> coordinate(piece.degree + 1);
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i <= piece.degree; ++i)
      coordinate[i] = {points[piece.firstPoint + i][axis], 0, 0, points[piece.firstPoint + i].z};
    piece.bend[axis] = boundDerivatives(coordinate, piece.degree, 0).second.x;
  }
}

void appendLoop(const MonotoneLoop& drafts, const glm::dvec2& noise, MonotoneLoops& loops) {
  // Chains stay short enough to be small items of work for a kernel.
  constexpr int longestChain = 256;
  glm::dvec2 heading(0);
  for (const MonotoneCurve& draft : drafts) {
    const glm::dvec2 chord = draft.end() - draft.start();
    const glm::dvec2 way = glm::sign(chord) * glm::step(noise, glm::abs(chord));
    const bool runsOn = &draft != drafts.data() && loops.chains.back().stroke == draft.stroke;
    const bool continues =
        runsOn && loops.chains.back().pieceCount < longestChain && way.x * heading.x >= 0 && way.y * heading.y >= 0;
    if (runsOn && !continues) loops.chains.back().runsOn = true;
    if (!continues) loops.chains.push_back({sizeOf(loops.pieces), 0, draft.stroke, true});
    heading = continues ? glm::sign(heading + way) : way;
    ++loops.chains.back().pieceCount;
    loops.pieces.push_back(
        {sizeOf(loops.points), draft.degree(), glm::dvec2(0), bulgeOf(draft.points), 0, draft.source, draft.isBridge});
    loops.points.insert(loops.points.end(), draft.points.begin(), draft.points.end());
  }
}

void measureRuns(MonotoneLoops& loops, int first, int last) {
  if (last - first < 2) return;
  const int middle = (first + last) / 2;
  const int begin = loops.pieces[first].firstPoint;
  const int end = loops.pieces[last - 1].firstPoint + loops.pieces[last - 1].degree + 1;
  loops.pieces[middle].runBulge = bulgeOf(std::span(loops.points).subspan(begin, end - begin));
  measureRuns(loops, first, middle);
  measureRuns(loops, middle, last);
}

/// Tests a point just left of each chain. Pieces are sorted into slabs of v, so that a test meets few of them.
void orientChains(MonotoneLoops& loops) {
  const Box2 box = loops.bounds();
  if (!(box.size().x > 0 && box.size().y > 0)) return;
  std::vector<std::vector<int>> slabs(1 + static_cast<int>(std::sqrt(loops.pieces.size())));
  const auto slabOf = [&](double v) {
    return std::clamp(static_cast<int>((v - box.min.y) / box.size().y * sizeOf(slabs)), 0, sizeOf(slabs) - 1);
  };
  for (int piece = 0; piece < sizeOf(loops.pieces); ++piece) {
    const Box2 bounds = loops.boundsOf(loops.pieces[piece]);
    for (int slab = slabOf(bounds.min.y); slab <= slabOf(bounds.max.y); ++slab) slabs[slab].push_back(piece);
  }
  const auto chordOf = [&](const TrimPiece& piece) { return (loops.at(piece, 1) - loops.at(piece, 0)) / box.size(); };
  for (TrimChain& chain : loops.chains) {
    const auto first = loops.pieces.begin() + chain.firstPiece;
    const TrimPiece& longest = *std::max_element(first, first + chain.pieceCount, [&](const auto& a, const auto& b) {
      return glm::length(chordOf(a)) < glm::length(chordOf(b));
    });
    const glm::dvec2 way = glm::normalize(chordOf(longest));
    const glm::dvec2 probe = loops.at(longest, 0.47) + 1e-8 * glm::dvec2(-way.y, way.x) * box.size();
    chain.faceOnLeft = false;
    for (const int piece : slabs[slabOf(probe.y)])
      chain.faceOnLeft = chain.faceOnLeft != loops.crossesRightOf(loops.pieces[piece], probe);
  }
}

}  // namespace

bool MonotoneLoops::encloses(const glm::dvec2& point) const {
  return std::ranges::count_if(pieces, [&](const TrimPiece& piece) { return crossesRightOf(piece, point); }) % 2 == 1;
}

Box2 MonotoneLoops::bounds() const {
  Box2 box;
  for (const TrimPiece& piece : pieces) box.add(boundsOf(piece));
  return box;
}

std::vector<double> MonotoneLoops::interceptsAt(double v) const {
  std::vector<double> intercepts;
  for (const TrimPiece& piece : pieces) {
    const bool startsBelow = at(piece, 0).y < v;
    if (startsBelow == (at(piece, 1).y < v)) continue;
    double from = 0, to = 1;
    for (int step = 0; step < 50; ++step) {
      const double middle = (from + to) / 2;
      ((at(piece, middle).y < v) == startsBelow ? from : to) = middle;
    }
    intercepts.push_back(at(piece, from).x);
  }
  std::sort(intercepts.begin(), intercepts.end());
  return intercepts;
}

MonotoneLoops makeMonotoneLoops(const Face& face, std::span<const Stroke> strokes) {
  const Box2 domain = face.surface.domain();
  const glm::dvec2 noise = 1e-12 * domain.size() + 1e-15 * glm::max(glm::abs(domain.min), glm::abs(domain.max));
  std::vector<MonotoneLoop> closed;
  int curves = 0;
  for (const TrimLoop& loop : face.loops.empty() ? std::vector(1, rectangleLoop(domain)) : face.loops) {
    closed.push_back(closeGaps(monotonePieces(loop, curves, noise), noise));
    curves += sizeOf(loop);
    for (MonotoneCurve& curve : closed.back()) curve.stroke = strokes.empty() ? curve.stroke : strokes[curve.source];
  }
  clipLoops(closed, domain);
  MonotoneLoops loops;
  for (const MonotoneLoop& loop : closed) {
    appendLoop(loop, noise, loops);
    loops.loopEnds.push_back(sizeOf(loops.pieces));
  }
  forEachInParallel(sizeOf(loops.pieces), [&](int piece) { boundPiece(loops.pieces[piece], loops.points); });
  for (const TrimChain& chain : loops.chains) measureRuns(loops, chain.firstPiece, chain.firstPiece + chain.pieceCount);
  orientChains(loops);
  return loops;
}

}  // namespace trimlab

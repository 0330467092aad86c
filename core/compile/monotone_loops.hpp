// Trim loops cut into pieces that are monotone in both u and v, so that a piece's end points span its bounding box
// and any scan line crosses it at most once.
#pragma once

#include <span>

#include "core/model/model.hpp"
#include "core/nurbs/bernstein.hpp"

namespace trimlab {

/// A rational Bézier curve on [0, 1]. It starts exactly where the piece before it in the loop ends.
struct TrimPiece {
  int firstPoint;
  int degree;
  /// Bounds on the second derivatives of u and of v.
  glm::dvec2 bend;
  /// How far the piece strays from its chord, as the greatest cross product of the chord and an offset from it.
  double bulge;
  /// The same for the run of pieces that is halved just before this one; see `TrimChain`.
  double runBulge;
  /// The trim curve that it comes from or leads up to, counted over all loops.
  int curve;
  /// It is no curve of the model, but the straight line across a gap.
  bool isBridge = false;
};

/// How a stretch of a loop is drawn: dark, in the face's colour, or not at all. The others are edges in the colours of
/// `--show=gaps`, from the best joint to the worst.
enum class Stroke : std::uint8_t { edge, seam, hidden, tangent, crease, kink, narrowGap, wideGap, open };

/// Consecutive pieces that go the same way in u and in v. They form an implicit binary tree: the run [a, b) is halved
/// at (a + b) / 2.
struct TrimChain {
  int firstPiece;
  int pieceCount;
  Stroke stroke;
  /// With u to the right and v upwards. Loops may run either way round.
  bool faceOnLeft;
  /// The next chain starts where this one ends, and has the same stroke.
  bool runsOn = false;
};

/// Whether a piece with those control points crosses a ray from the point towards +u.
TRIMLAB_HOST_DEVICE inline bool crossesRightOf(const glm::dvec3* points, int degree, const glm::dvec2& point) {
  glm::dvec2 start(points[0]), end(points[degree]);
  const bool startsBelow = start.y < point.y;
  if (startsBelow == (end.y < point.y)) return false;
  for (double t = 0.5, stride = 0.25; stride > 1e-15 && (start.x > point.x) != (end.x > point.x); stride /= 2) {
    const glm::dvec2 middle = bezierPoint(points, degree, t);
    const bool later = (middle.y < point.y) == startsBelow;
    (later ? start : end) = middle;
    t += later ? stride : -stride;
  }
  return start.x > point.x;
}

struct MonotoneLoops {
  std::vector<glm::dvec3> points;
  std::vector<TrimPiece> pieces;
  std::vector<TrimChain> chains;
  /// For each loop, the piece after its last.
  std::vector<int> loopEnds;

  glm::dvec2 at(const TrimPiece& piece, double t) const {
    return bezierPoint(&points[piece.firstPoint], piece.degree, t);
  }
  Box2 boundsOf(const TrimPiece& piece) const { return Box2::around(at(piece, 0), at(piece, 1)); }
  Box2 bounds() const;
  bool crossesRightOf(const TrimPiece& piece, const glm::dvec2& point) const {
    return trimlab::crossesRightOf(&points[piece.firstPoint], piece.degree, point);
  }
  /// Whether the point is on the face.
  bool encloses(const glm::dvec2& point) const;
  /// The u of every crossing with the line at `v`, sorted. A piece is open at its bottom and closed at its top.
  std::vector<double> interceptsAt(double v) const;
};

/// Closes each loop, cuts it up and clips it to the domain. A face with no loops gets the border of its domain.
/// `strokes`, if there are any, has one for each curve, in place of those that the face gives them.
MonotoneLoops makeMonotoneLoops(const Face& face, std::span<const Stroke> strokes = {});

}  // namespace trimlab

#pragma once

#include "core/compile/monotone_loops.hpp"

namespace trimlab {

/// A rational Bézier curve on [0, 1] that is monotone in u and in v, with its own control points.
struct MonotoneCurve {
  std::vector<glm::dvec3> points;
  Stroke stroke = Stroke::edge;
  /// See `TrimPiece` for these two.
  int source = 0;
  bool isBridge = false;

  int degree() const { return sizeOf(points) - 1; }
  glm::dvec2 start() const { return {points.front()}; }
  glm::dvec2 end() const { return {points.back()}; }
  glm::dvec2 at(double t) const { return bezierPoint(points.data(), degree(), t); }
  Box2 bounds() const { return Box2::around(start(), end()); }

  /// A control point's weight for the same curve with weights of 1 at its ends.
  double standardWeight(int i) const {
    return i == degree()
               ? 1
               : points[i].z / points.front().z * std::pow(points.front().z / points.back().z, 1.0 * i / degree());
  }

  /// Whether `value` lies strictly between its ends on that axis.
  bool crosses(int axis, double value) const { return bounds().min[axis] < value && value < bounds().max[axis]; }
  /// Where it takes `value` on that axis, or else its nearer end.
  double parameterAt(int axis, double value) const;
  /// The parts before and after a line that it `crosses`. They meet exactly on the line.
  std::array<MonotoneCurve, 2> splitAt(int axis, double value) const;
};

/// Each curve starts exactly where the one before it ends, and the first where the last ends.
using MonotoneLoop = std::vector<MonotoneCurve>;

/// Presses what lies outside `domain` onto its border, which changes no parity inside. Stretches of the border that
/// are then covered an even number of times bound nothing, and are hidden.
void clipLoops(std::vector<MonotoneLoop>& loops, const Box2& domain);

}  // namespace trimlab

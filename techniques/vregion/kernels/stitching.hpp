// A stitching strip joins the points that a trimmed tile has on a border to those of its neighbour. It has no width in
// the domain, and in space it closes the gap between two ways to follow one curve. Abi-Ezzi and Subramaniam, "Fast
// Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.3.
#pragma once

#include "techniques/vregion/kernels/side_line.hpp"

namespace trimlab::techniques::vregion {

/// A vertex, and its parameter along a border.
struct BorderPoint {
  int vertex;
  double t;
};

/// The neighbour's points along a stretch of a border: the stretch's ends, and its steps between them.
struct Stitching {
  int border;
  double level;
  Steps steps;
  OpenRange stretch;

  /// Adds the part of the strip that stands on one edge of the tile's own, with `from` before `to`. Each point of the
  /// tile is joined to the neighbour's last one that is not past it, so the parts fit together in any order.
  template <class Sink>
  TRIMLAB_OUTLINED void addOn(const BorderPoint& from, const BorderPoint& to, Sink& sink) const {
    if (from.t < stretch.from || to.t > stretch.to) return;
    const auto add = [&](int b, int c) {
      const bool runsAnticlockwise = border == bottomBorder || border == rightBorder;
      if (b != from.vertex && b != c)
        sink.addTriangle(from.vertex, runsAnticlockwise ? b : c, runsAnticlockwise ? c : b);
    };
    const auto pointAt = [&](double t) {
      if (t == from.t || t == to.t) return t == from.t ? from.vertex : to.vertex;
      return sink.add(axisAlong(border) == 0 ? glm::dvec2(t, level) : glm::dvec2(level, t));
    };
    int step = steps.holding(from.t);
    int last = pointAt(glm::max(steps[step], stretch.from));
    for (double t = from.t; t < to.t;) {
      t = glm::min(steps[++step], stretch.to);
      if (t > to.t) break;
      const int next = pointAt(t);
      add(last, next);
      last = next;
    }
    add(last, to.vertex);
  }
};

}  // namespace trimlab::techniques::vregion

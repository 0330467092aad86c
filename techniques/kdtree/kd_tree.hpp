// Schollmeyer and Froehlich, "Efficient and Anti-aliased Trimming for Rendering Large NURBS Models", section 4.2.
//
// A point is inside if a ray towards +u crosses the loops an odd number of times. A leaf lists the sets whose boxes
// reach into it. The other sets' share of the parity changes with v only where one of them meets a listed set, at an
// end that lies beyond the leaf's right side. So the leaf stores one parity, and marks those ends.
#pragma once

#include "techniques/kdtree/curve_sets.hpp"

namespace trimlab::techniques::kdtree {

struct KdEntry {
  int set;
  /// The parity flips for points above this end.
  bool flipsAtStart;
  bool flipsAtEnd;
};

/// It covers its box without the left and bottom sides.
struct KdNode {
  static constexpr int leaf = -1;

  Box2 box;
  int axis = leaf;
  double split = 0;
  /// The lower child follows its parent.
  int upperChild = 0;
  /// For a leaf with no entries, whether it is inside.
  bool parity = false;
  std::vector<KdEntry> entries;

  bool isEmptyLeaf() const { return axis == leaf && entries.empty(); }
};

struct KdTree {
  std::vector<CurveSet> sets;
  /// Depth first.
  std::vector<KdNode> nodes;
};

/// Builds a tree over the unit square, by the surface area heuristic.
KdTree buildKdTree(std::vector<CurveSet> sets);

}  // namespace trimlab::techniques::kdtree

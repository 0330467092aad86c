#pragma once

#include <vector>

#include "core/math/box.hpp"

namespace trimlab {

/// Boxes in a binary hierarchy, each under its index in the list that it was made from.
class BoxTree {
 public:
  struct Node {
    Box3 box;
    /// A leaf has the index of its box. Any other node has two children, which start at `children`.
    int item = -1;
    int children = -1;

    bool isLeaf() const { return children < 0; }
  };

  explicit BoxTree(const std::vector<Box3>& boxes);

  /// The root comes first. There is none if there are no boxes.
  const std::vector<Node>& nodes() const { return nodes_; }

  /// Calls `visit(index)` for each box that touches `box`.
  template <class Visit>
  void forEachTouching(const Box3& box, const Visit& visit, int node = 0) const {
    if (nodes_.empty() || !nodes_[node].box.touches(box)) return;
    if (nodes_[node].isLeaf()) return visit(nodes_[node].item);
    forEachTouching(box, visit, nodes_[node].children);
    forEachTouching(box, visit, nodes_[node].children + 1);
  }

 private:
  void build(int node, std::vector<Node>::iterator first, std::vector<Node>::iterator last);

  std::vector<Node> nodes_;
};

}  // namespace trimlab

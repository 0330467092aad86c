#include "core/math/box_tree.hpp"

#include <algorithm>

namespace trimlab {

BoxTree::BoxTree(const std::vector<Box3>& boxes) {
  if (boxes.empty()) return;
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (const Box3& box : boxes) leaves.push_back({box, sizeOf(leaves)});
  nodes_.reserve(2 * boxes.size());
  nodes_.emplace_back();
  build(0, leaves.begin(), leaves.end());
}

void BoxTree::build(int node, std::vector<Node>::iterator first, std::vector<Node>::iterator last) {
  if (last - first == 1) {
    nodes_[node] = *first;
    return;
  }
  Box3 centres;
  for (auto leaf = first; leaf != last; ++leaf) {
    nodes_[node].box.add(leaf->box);
    centres.add(leaf->box.centre());
  }
  const glm::dvec3 size = centres.size();
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
  const auto middle = first + (last - first) / 2;
  std::ranges::nth_element(first, middle, last, {}, [&](const Node& leaf) { return leaf.box.centre()[axis]; });
  const int children = nodes_[node].children = sizeOf(nodes_);
  nodes_.resize(children + 2);
  build(children, first, middle);
  build(children + 1, middle, last);
}

}  // namespace trimlab

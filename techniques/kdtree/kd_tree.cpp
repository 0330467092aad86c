#include "techniques/kdtree/kd_tree.hpp"

namespace trimlab::techniques::kdtree {
namespace {

/// Costs are in fetches: one for a node, and for a set its entry, its two ends and the start of a search.
constexpr double nodeCost = 1;
constexpr double setCost = 3.5;
constexpr int deepestNode = 48;

bool reachesInto(const Box2& set, const Box2& cell) {
  return glm::all(glm::lessThan(set.min, cell.max)) && glm::all(glm::greaterThan(set.max, cell.min));
}

bool flipsBelow(const KdEntry& entry, const CurveSet& set, double v) {
  return (entry.flipsAtStart && set.start().y < v) != (entry.flipsAtEnd && set.end().y < v);
}

class Builder {
 public:
  explicit Builder(KdTree& tree) : tree_(tree) {}

  /// The leaf for part of another leaf. The two must agree at one v, here the top, and then agree at all.
  KdNode narrowed(const KdNode& parent, const Box2& box) const {
    KdNode node;
    node.box = box;
    node.parity = parent.parity;
    for (const KdEntry& old : parent.entries) {
      const CurveSet& set = tree_.sets[old.set];
      node.parity ^= flipsBelow(old, set, box.max.y);
      if (reachesInto(set.bounds(), box)) {
        node.entries.push_back({old.set, set.start().x >= box.max.x, set.end().x >= box.max.x});
        node.parity ^= flipsBelow(node.entries.back(), set, box.max.y);
      } else if (set.bounds().min.x >= box.max.x) {
        node.parity ^= (set.start().y < box.max.y) != (set.end().y < box.max.y);
      }
    }
    return node;
  }

  void add(KdNode node, int depth) {
    if (depth < deepestNode) chooseSplit(node);
    const int index = sizeOf(tree_.nodes);
    if (node.axis == KdNode::leaf) {
      tree_.nodes.push_back(std::move(node));
      return;
    }
    tree_.nodes.push_back({node.box, node.axis, node.split, 0, false, {}});
    Box2 lower = node.box, upper = node.box;
    lower.max[node.axis] = upper.min[node.axis] = node.split;
    add(narrowed(node, lower), depth + 1);
    tree_.nodes[index].upperChild = sizeOf(tree_.nodes);
    add(narrowed(node, upper), depth + 1);
  }

 private:
  /// A child is entered in proportion to its area. The candidates are the sides of the sets' boxes.
  void chooseSplit(KdNode& node) const {
    const int count = sizeOf(node.entries);
    double least = setCost * count;
    std::vector<double> lows(count), highs(count);
    for (int axis = 0; axis < 2; ++axis) {
      for (int i = 0; i < count; ++i) {
        const Box2 box = tree_.sets[node.entries[i].set].bounds();
        lows[i] = box.min[axis];
        highs[i] = box.max[axis];
      }
      std::sort(lows.begin(), lows.end());
      std::sort(highs.begin(), highs.end());
      for (int i = 0; i < 2 * count; ++i) {
        const double split = i < count ? lows[i] : highs[i - count];
        if (split <= node.box.min[axis] || split >= node.box.max[axis]) continue;
        const double share = (split - node.box.min[axis]) / node.box.size()[axis];
        const auto below = std::lower_bound(lows.begin(), lows.end(), split) - lows.begin();
        const auto above = highs.end() - std::upper_bound(highs.begin(), highs.end(), split);
        const double cost = nodeCost + setCost * (share * below + (1 - share) * above);
        if (cost >= least) continue;
        least = cost;
        node.axis = axis;
        node.split = split;
      }
    }
  }

  KdTree& tree_;
};

}  // namespace

KdTree buildKdTree(std::vector<CurveSet> sets) {
  KdTree tree{std::move(sets), {}};
  KdNode everywhere;
  for (int set = 0; set < sizeOf(tree.sets); ++set) everywhere.entries.push_back({set, false, false});
  Builder builder(tree);
  builder.add(builder.narrowed(everywhere, {{0, 0}, {1, 1}}), 0);
  return tree;
}

}  // namespace trimlab::techniques::kdtree

#include "techniques/kdtree/packing.hpp"

namespace trimlab::techniques::kdtree {
namespace {

Word childCode(const KdNode& node) {
  if (!node.isEmptyLeaf()) return static_cast<Word>(KdChild::stored);
  return static_cast<Word>(node.parity ? KdChild::inside : KdChild::outside);
}

}  // namespace

PackedFace packKdTree(const KdTree& tree) {
  std::vector<Word> firstPairs{0};
  // A set that reaches into no leaf, such as a side of the domain, is not stored.
  std::vector<int> chainOfSet(tree.sets.size(), -1);
  std::vector<const std::vector<MonotoneCurve>*> chains;
  for (const KdNode& node : tree.nodes) {
    firstPairs.push_back(firstPairs.back() + (node.axis == KdNode::leaf ? sizeOf(node.entries) : 1));
    for (const KdEntry& entry : node.entries) {
      if (chainOfSet[entry.set] >= 0) continue;
      chainOfSet[entry.set] = sizeOf(chains);
      chains.push_back(&tree.sets[entry.set].curves);
    }
  }
  PackedFace face{Words(2 * firstPairs.back()), static_cast<int>(childCode(tree.nodes[0]))};
  const std::vector<int> firstJoints = appendChains(face.words, chains);
  auto word = face.words.begin();
  for (int index = 0; index < sizeOf(tree.nodes); ++index) {
    const KdNode& node = tree.nodes[index];
    if (node.axis != KdNode::leaf) {
      *word++ = wordOf(node.split);
      *word++ = node.axis << 1 | childCode(tree.nodes[index + 1]) << 2 | childCode(tree.nodes[node.upperChild]) << 4 |
                firstPairs[node.upperChild] << 6;
    }
    for (const KdEntry& entry : node.entries) {
      const bool isLast = &entry == &node.entries.back();
      *word++ = firstJoints[chainOfSet[entry.set]];
      *word++ = 1 | Word{!isLast} << 1 | Word{isLast && node.parity} << 2 | Word{entry.flipsAtStart} << 3 |
                Word{entry.flipsAtEnd} << 4 | sizeOf(tree.sets[entry.set].curves) << 6;
    }
  }
  return face;
}

}  // namespace trimlab::techniques::kdtree

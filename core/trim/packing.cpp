#include "core/trim/packing.hpp"

#include <bit>

namespace trimlab {
namespace {

using Word = std::uint32_t;
using Words = std::vector<Word>;

Word wordOf(double value) { return std::bit_cast<Word>(static_cast<float>(value)); }

/// Appends the joints of the chains and then their inner points. Returns the texel of each chain's first joint.
std::vector<int> appendChains(Words& words, const std::vector<const std::vector<MonotoneCurve>*>& chains) {
  words.resize((words.size() + 3) / 4 * 4);
  int firstInner = sizeOf(words) / 4;
  for (const auto* chain : chains) firstInner += sizeOf(*chain) + 1;
  std::vector<int> firstJoints;
  Words inner;
  for (const auto* chain : chains) {
    firstJoints.push_back(sizeOf(words) / 4);
    for (const MonotoneCurve& curve : *chain) {
      const int degree = curve.degree();
      words.insert(words.end(), {wordOf(curve.start().x), wordOf(curve.start().y), Word(firstInner + sizeOf(inner) / 4),
                                 Word(degree)});
      for (int i = 1; i < degree; ++i) {
        const double weight = curve.standardWeight(i);
        const glm::dvec2 offset = (glm::dvec2(curve.points[i]) - curve.start()) * weight;
        inner.insert(inner.end(), {wordOf(offset.x), wordOf(offset.y), wordOf(weight), 0});
      }
    }
    words.insert(words.end(), {wordOf(chain->back().end().x), wordOf(chain->back().end().y), 0, 0});
  }
  words.insert(words.end(), inner.begin(), inner.end());
  return firstJoints;
}

std::vector<int> appendLoops(Words& words, const std::vector<MonotoneLoop>& loops) {
  std::vector<const MonotoneLoop*> chains;
  chains.reserve(loops.size());
  for (const MonotoneLoop& loop : loops) chains.push_back(&loop);
  return appendChains(words, chains);
}

Word childCode(const KdNode& node) {
  if (!node.isEmptyLeaf()) return static_cast<Word>(KdChild::stored);
  return static_cast<Word>(node.parity ? KdChild::inside : KdChild::outside);
}

}  // namespace

PackedFace packList(const std::vector<MonotoneLoop>& loops) {
  PackedFace face;
  appendLoops(face.words, loops);
  for (const MonotoneLoop& loop : loops) face.count += sizeOf(loop) + 1;
  return face;
}

PackedFace packSlabs(const std::vector<MonotoneLoop>& loops, const std::vector<Slab>& slabs) {
  int pairs = sizeOf(slabs);
  int listed = 0;
  for (const Slab& slab : slabs) {
    pairs += sizeOf(slab.cells);
    for (const SlabCell& cell : slab.cells) listed += cell.curves.size() > 1 ? sizeOf(cell.curves) : 0;
  }
  PackedFace face{Words(2 * pairs + listed), sizeOf(slabs)};
  const std::vector<int> firstJoints = appendLoops(face.words, loops);
  std::vector<Word> joints;
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    for (int curve = 0; curve < sizeOf(loops[loop]); ++curve) joints.push_back(firstJoints[loop] + curve);
  }
  Word nextPair = slabs.size();
  Word nextListed = 2 * pairs;
  for (int slab = 0; slab < sizeOf(slabs); ++slab) {
    for (const SlabCell& cell : slabs[slab].cells) {
      const Word kind = std::min(sizeOf(cell.curves), 2);
      face.words[2 * nextPair] = wordOf(cell.right);
      face.words[2 * nextPair++ + 1] =
          Word{cell.parity} + 2 * kind + 8 * (kind == 1 ? joints[cell.curves[0]] : nextListed);
      for (int i = 0; i < sizeOf(cell.curves) && kind == 2; ++i) {
        face.words[nextListed++] = 2 * joints[cell.curves[i]] + Word{i + 1 < sizeOf(cell.curves)};
      }
    }
    face.words[2 * slab] = wordOf(slabs[slab].top);
    face.words[2 * slab + 1] = nextPair;
  }
  return face;
}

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

}  // namespace trimlab

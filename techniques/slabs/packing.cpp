#include "techniques/slabs/packing.hpp"

namespace trimlab::techniques::slabs {
namespace {

/// Returns the joint at which each curve starts. One on a side of the domain is in no cell, and is not stored.
std::vector<Word> appendInnerCurves(Words& words, const std::vector<MonotoneLoop>& loops) {
  const std::vector<MonotoneLoop> chains = chainsWithout(loops, isOnSideOfDomain);
  const std::vector<int> firstJoints = appendChains(words, chains);
  std::vector<Word> stored, joints;
  for (int chain = 0; chain < sizeOf(chains); ++chain) {
    for (int curve = 0; curve < sizeOf(chains[chain]); ++curve) stored.push_back(firstJoints[chain] + curve);
  }
  auto next = stored.begin();
  for (const MonotoneLoop& loop : loops) {
    for (const MonotoneCurve& curve : loop) joints.push_back(isOnSideOfDomain(curve) ? 0 : *next++);
  }
  return joints;
}

}  // namespace

PackedFace packSlabs(const std::vector<MonotoneLoop>& loops, const std::vector<Slab>& slabs) {
  int pairs = sizeOf(slabs);
  int listed = 0;
  for (const Slab& slab : slabs) {
    pairs += sizeOf(slab.cells);
    for (const SlabCell& cell : slab.cells) listed += cell.curves.size() > 1 ? sizeOf(cell.curves) : 0;
  }
  PackedFace face{Words(2 * pairs + listed), sizeOf(slabs)};
  const std::vector<Word> joints = appendInnerCurves(face.words, loops);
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

}  // namespace trimlab::techniques::slabs

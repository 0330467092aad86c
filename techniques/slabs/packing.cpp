#include "techniques/slabs/packing.hpp"

namespace trimlab::techniques::slabs {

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

}  // namespace trimlab::techniques::slabs

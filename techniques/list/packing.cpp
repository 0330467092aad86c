#include "techniques/list/packing.hpp"

namespace trimlab::techniques::list {

PackedFace packList(const std::vector<MonotoneLoop>& loops) {
  PackedFace face;
  appendLoops(face.words, loops);
  for (const MonotoneLoop& loop : loops) face.count += sizeOf(loop) + 1;
  return face;
}

}  // namespace trimlab::techniques::list

#include "techniques/list/packing.hpp"

namespace trimlab::techniques::list {

PackedFace packList(const std::vector<MonotoneLoop>& loops, bool withBridges) {
  const std::vector<MonotoneLoop> chains = chainsWithout(
      loops, [&](const MonotoneCurve& curve) { return isOnSideOfDomain(curve) || (curve.isBridge && !withBridges); });
  // Of the curves that are left out, a ray crosses only those on the right side, and each of their ends below it flips
  // its parity. The shader finds the ends that are also a chain's. The others are the same for all rays.
  bool flipsAll = false;
  const auto flipFor = [&](const glm::dvec2& end) { flipsAll ^= end.x >= 1 && end.y <= 0; };
  for (const MonotoneLoop& loop : loops) {
    for (const MonotoneCurve& curve : loop) {
      if (curve.bounds().min.x < 1) continue;
      flipFor(curve.start());
      flipFor(curve.end());
    }
  }
  for (const MonotoneLoop& chain : chains) {
    flipFor(chain.front().start());
    flipFor(chain.back().end());
  }
  PackedFace face = packChains(chains);
  if (flipsAll) face.count |= startsInside;
  return face;
}

}  // namespace trimlab::techniques::list

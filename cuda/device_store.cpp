#include "cuda/device_store.hpp"

namespace trimlab {

void DeviceStore::upload(void* target, const void* source, std::size_t bytes) {
  if (bytes > 0 && target != source) processor_.upload(target, source, bytes);
  uploadedBytes_ += bytes;
}

std::byte* DeviceStore::rehouse(int face, std::size_t bytes) {
  constexpr std::size_t usualSlab = std::size_t{1} << 22;
  homes_.resize(std::max(sizeOf(homes_), face + 1));
  Home& home = homes_[face];
  if (home.range.size > 0) slabs_[home.slab].pool.release(std::exchange(home.range, {}));
  for (int slab = sizeOf(slabs_) - 1; slab >= 0; --slab) {
    if (const std::optional<Range> range = slabs_[slab].pool.take(bytes)) {
      home = {slab, *range};
      return slabs_[slab].memory.get() + range->first;
    }
  }
  const std::size_t size = std::max(bytes, usualSlab);
  slabs_.push_back({processor_.allocate(size), RangePool(size)});
  return rehouse(face, bytes);
}

std::size_t DeviceStore::slabBytes() const {
  std::size_t total = 0;
  for (const Slab& slab : slabs_) total += slab.pool.capacity();
  return total;
}

}  // namespace trimlab

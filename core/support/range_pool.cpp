#include "core/support/range_pool.hpp"

namespace trimlab {

std::optional<Range> RangePool::take(std::size_t size) {
  if (size == 0) return Range{};
  for (auto entry = free_.begin(); entry != free_.end(); ++entry) {
    const auto [first, room] = *entry;
    if (room < size) continue;
    free_.erase(entry);
    if (room > size) free_.emplace(first + size, room - size);
    return Range{first, size};
  }
  return std::nullopt;
}

void RangePool::release(const Range& range) {
  if (range.size == 0) return;
  const auto entry = free_.emplace(range.first, range.size).first;
  const auto joinNext = [&](auto before) {
    const auto after = std::next(before);
    if (after == free_.end() || before->first + before->second != after->first) return;
    before->second += after->second;
    free_.erase(after);
  };
  joinNext(entry);
  if (entry != free_.begin()) joinNext(std::prev(entry));
}

void RangePool::grow(std::size_t capacity) {
  release({capacity_, capacity - capacity_});
  capacity_ = capacity;
}

}  // namespace trimlab

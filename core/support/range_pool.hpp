#pragma once

#include <cstddef>
#include <map>
#include <optional>

namespace trimlab {

struct Range {
  std::size_t first = 0;
  std::size_t size = 0;
};

/// Hands out ranges of a buffer, and takes them back for reuse.
class RangePool {
 public:
  explicit RangePool(std::size_t capacity = 0) { grow(capacity); }

  /// The first free range that is large enough.
  std::optional<Range> take(std::size_t size);
  void release(const Range& range);
  /// Adds free room at the end.
  void grow(std::size_t capacity);
  std::size_t capacity() const { return capacity_; }

 private:
  std::size_t capacity_ = 0;
  /// Sizes by first index. No two touch.
  std::map<std::size_t, std::size_t> free_;
};

}  // namespace trimlab

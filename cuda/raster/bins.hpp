// The picture is cut into bins, each with lists of the primitives that touch it, and a bin into blocks. One item of a
// kernel owns one block, so no two write the same pixel. No result depends on their sizes, or on the order of a list.
#pragma once

#include "cuda/kernels/occlusion.hpp"

namespace trimlab::raster {

TRIMLAB_HOST_DEVICE inline bool isEmpty(const PixelRange& range) {
  return range.last.x < range.first.x || range.last.y < range.first.y;
}
TRIMLAB_HOST_DEVICE inline PixelRange overlapOf(const PixelRange& a, const PixelRange& b) {
  return {glm::max(a.first, b.first), glm::min(a.last, b.last)};
}

/// The most pixels that a block has on the processor that this is compiled for.
#ifdef __CUDA_ARCH__
constexpr int mostBlockPixels = 4 * 4;
#else
constexpr int mostBlockPixels = 64 * 32;
#endif

struct BlockGrid {
  glm::ivec2 pictureSize{0};
  /// The sides of a block and of a bin, as powers of two.
  glm::ivec2 blockBits{0};
  glm::ivec2 binBits{0};
  glm::ivec2 blocks{0};
  glm::ivec2 bins{0};

  /// A block of the CPU fills half its fastest cache. A GPU needs many small ones; see `Processor::spanLength`.
  static BlockGrid of(const glm::ivec2& size, int spanLength) {
    const bool isLarge = spanLength >= 64;
    const glm::ivec2 block = isLarge ? glm::ivec2(6, 5) : glm::ivec2(2), bin = isLarge ? block : glm::ivec2(4);
    return {size, block, bin, ((size - 1) >> block) + 1, ((size - 1) >> bin) + 1};
  }

  TRIMLAB_HOST_DEVICE glm::ivec2 blockSize() const { return glm::ivec2(1) << blockBits; }
  TRIMLAB_HOST_DEVICE int blockCount() const { return blocks.x * blocks.y; }
  TRIMLAB_HOST_DEVICE int binCount() const { return bins.x * bins.y; }
  TRIMLAB_HOST_DEVICE PixelRange picture() const { return {glm::ivec2(0), pictureSize - 1}; }
  /// Those of them that are in the picture.
  TRIMLAB_HOST_DEVICE PixelRange pixelsOf(int block) const {
    const glm::ivec2 first = glm::ivec2(block % blocks.x, block / blocks.x) << blockBits;
    return {first, glm::min(first + blockSize(), pictureSize) - 1};
  }
  TRIMLAB_HOST_DEVICE int blockAt(const glm::ivec2& pixel) const {
    return (pixel.y >> blockBits.y) * blocks.x + (pixel.x >> blockBits.x);
  }
  TRIMLAB_HOST_DEVICE int binAt(const glm::ivec2& pixel) const {
    return (pixel.y >> binBits.y) * bins.x + (pixel.x >> binBits.x);
  }
  TRIMLAB_HOST_DEVICE int binsUnder(const PixelRange& range) const {
    if (isEmpty(range)) return 0;
    const glm::ivec2 count = (range.last >> binBits) - (range.first >> binBits) + 1;
    return count.x * count.y;
  }

  // An image has room for whole blocks, row by row.
  TRIMLAB_HOST_DEVICE int stride() const { return blocks.x << blockBits.x; }
  TRIMLAB_HOST_DEVICE int imageRows() const { return blocks.y << blockBits.y; }
  TRIMLAB_HOST_DEVICE int indexOf(const glm::ivec2& pixel) const { return pixel.y * stride() + pixel.x; }

  bool operator==(const BlockGrid&) const = default;
};

struct BinEntry {
  int item;
  /// The next entry's index plus one, or 0.
  int next;
};

/// Linked lists of one kind of primitive.
struct BinLists {
  /// Each bin has several, and far-apart items take different ones, so that threads seldom write the same cache line.
  static constexpr int usualListsInBin = 4;

  /// As `BinEntry::next`. They start as 0.
  DeviceSpan<int> heads;
  DeviceSpan<BinEntry> entries;
  /// 0 if the frame has no such primitive.
  int listsInBin = 0;

  /// The list for an item at that place among `count`.
  TRIMLAB_HOST_DEVICE int listFor(int place, int count) const { return place / (count / listsInBin + 1); }

  /// Lists an item in the bins under `range` for whose pixels `touches` holds. It uses the entries from `firstEntry`
  /// on, of which there are `binsUnder(range)`.
  template <class Touches>
  TRIMLAB_HOST_DEVICE void add(const BlockGrid& grid, int list, int item, int firstEntry, const PixelRange& range,
                               const Touches& touches) const {
    const glm::ivec2 first = range.first >> grid.binBits, last = range.last >> grid.binBits;
    const bool fillsItsRange = first.x == last.x || first.y == last.y;
    int entry = firstEntry;
    for (glm::ivec2 bin = first; bin.y <= last.y; ++bin.y) {
      for (bin.x = first.x; bin.x <= last.x; ++bin.x) {
        const PixelRange pixels{bin << grid.binBits, ((bin + 1) << grid.binBits) - 1};
        if (!fillsItsRange && !touches(overlapOf(pixels, range))) continue;
        int& head = heads[list * grid.binCount() + bin.y * grid.bins.x + bin.x];
        entries[entry] = {item, exchangeAtomically(head, entry + 1)};
        ++entry;
      }
    }
  }

  TRIMLAB_HOST_DEVICE bool hasAny(const BlockGrid& grid, int bin) const {
    int any = 0;
    for (int list = 0; list < listsInBin; ++list) any |= heads[list * grid.binCount() + bin];
    return any != 0;
  }

  /// Calls `visit(item)` for each item of a bin.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEach(const BlockGrid& grid, int bin, const Visit& visit) const {
    for (int list = 0; list < listsInBin; ++list) {
      for (int next = heads[list * grid.binCount() + bin]; next != 0;) {
        const BinEntry entry = entries[next - 1];
        next = entry.next;
        visit(entry.item);
      }
    }
  }
};

/// Lists the lines that an earlier kernel has set up and counted the bins of.
template <class Line>
struct BinLines {
  BlockGrid grid;
  DeviceSpan<const Line> lines;
  Extent count;
  DeviceSpan<const int> firstEntries;
  BinLists lists;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (firstEntries[index] == firstEntries[index + 1]) return;
    const Line& line = lines[index];
    lists.add(grid, lists.listFor(index, count.get()), index, firstEntries[index], line.boundsWithin(grid.picture()),
              [&](const PixelRange& pixels) { return !isEmpty(line.boundsWithin(pixels)); });
  }
};

}  // namespace trimlab::raster

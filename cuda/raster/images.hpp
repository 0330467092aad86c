// What the blocks draw into: the G-buffer's images, and the A-buffer.
#pragma once

#include "cuda/portable/glsl.hpp"
#include "cuda/raster/bins.hpp"

namespace trimlab::raster {

/// It is laid out by `BlockGrid::indexOf`. One with no pixels is not drawn.
template <class T>
struct Image {
  DeviceSpan<T> pixels;
  /// For each block, whether it holds nothing but the background. Most stay so from one frame to the next, and are
  /// then not written.
  DeviceSpan<std::uint8_t> isBlank;

  TRIMLAB_HOST_DEVICE bool isWanted() const { return pixels.size > 0; }
  TRIMLAB_HOST_DEVICE void markDrawn(int block) const {
    if (isWanted()) isBlank[block] = 0;
  }
  TRIMLAB_HOST_DEVICE void clear(const BlockGrid& grid, int block, T background) const {
    if (!isWanted() || isBlank[block] != 0) return;
    isBlank[block] = 1;
    const PixelRange range = grid.pixelsOf(block);
    for (int y = range.first.y; y <= range.last.y; ++y) {
      T* row = &pixels[grid.indexOf({range.first.x, y})];
      for (int x = 0; x < grid.blockSize().x; x += 4) row[x] = row[x + 1] = row[x + 2] = row[x + 3] = background;
    }
  }
};

/// The nearest opaque fragment at each pixel's sample.
struct GBuffer {
  static constexpr int noFace = -1;

  /// Four bytes, multiplied by the opacity.
  Image<std::uint32_t> colours;
  /// Along the view axis, or `noDepth`.
  Image<float> depths;
  Image<int> faces;
};

struct StoredNode {
  glsl::Node node;
  glsl::NodeDetail detail;
  /// The number of its primitive. It breaks ties, since the place of a node depends on the threads.
  std::uint32_t rank;
};

struct PixelList {
  /// The first node's index plus one. Compositing leaves the pixel's colour here.
  std::uint32_t head;
  /// The colour that fills a crack of the G-buffer, or 0.
  std::uint32_t filling;
};

struct ABuffer {
  DeviceSpan<StoredNode> nodes;
  /// How many nodes have been taken, which may be more than there are.
  CounterSlot taken;
  /// An image, which has a meaning only at the pixels that are listed.
  DeviceSpan<PixelList> lists;
  /// A word for each row of each block, with a bit for each pixel that has a list. Empty if the frame has no A-buffer.
  DeviceSpan<std::uint64_t> listed;

  TRIMLAB_HOST_DEVICE std::uint64_t& rowAt(const BlockGrid& grid, const glm::ivec2& pixel) const {
    return listed[grid.blockAt(pixel) << grid.blockBits.y | (pixel.y & (grid.blockSize().y - 1))];
  }
  TRIMLAB_HOST_DEVICE static std::uint64_t bitOf(const BlockGrid& grid, const glm::ivec2& pixel) {
    return std::uint64_t{1} << (pixel.x & (grid.blockSize().x - 1));
  }

  TRIMLAB_HOST_DEVICE void clear(const BlockGrid& grid, int block) const {
    for (int row = 0; row < grid.blockSize().y && listed.size > 0; ++row) listed[block << grid.blockBits.y | row] = 0;
  }

  /// Calls `visit(pixel)` for each pixel of a block that has a list.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachListed(const BlockGrid& grid, int block, const Visit& visit) const {
    const glm::ivec2 corner = grid.pixelsOf(block).first;
    for (int row = 0; row < grid.blockSize().y; ++row) {
      for (std::uint64_t left = listed[block << grid.blockBits.y | row]; left != 0; left &= left - 1)
        visit(corner + glm::ivec2(glsl::bitCount(~left & (left - 1)), row));
    }
  }
};

/// Adds nodes to the pixels of one block. It takes several at a time, so that threads seldom meet at the counter.
class NodeWriter {
 public:
  TRIMLAB_HOST_DEVICE NodeWriter(const ABuffer& buffer, const BlockGrid& grid) : buffer_(buffer), grid_(grid) {}

  TRIMLAB_HOST_DEVICE void add(const glm::ivec2& pixel, StoredNode stored) {
    if (next_ == past_ && past_ < countCeiling / 2) {
      next_ = addAtomically(*buffer_.taken.count, grid_.blockSize().x);
      past_ = next_ + grid_.blockSize().x;
    }
    // Past the room, nodes are only counted, and the frame is drawn again.
    if (next_ == past_) return;
    if (++next_ > buffer_.taken.capacity) return;
    std::uint64_t& row = buffer_.rowAt(grid_, pixel);
    PixelList& list = buffer_.lists[grid_.indexOf(pixel)];
    const PixelList before = (row & ABuffer::bitOf(grid_, pixel)) != 0 ? list : PixelList{};
    row |= ABuffer::bitOf(grid_, pixel);
    stored.node.next = before.head;
    buffer_.nodes[next_ - 1] = stored;
    const bool fills = glsl::hasFlag(stored.node.flags, glsl::crackFlag);
    list = {static_cast<std::uint32_t>(next_), glm::max(before.filling, fills ? stored.node.colour : 0)};
  }

 private:
  const ABuffer& buffer_;
  const BlockGrid& grid_;
  int next_ = 0;
  int past_ = 0;
};

/// Compares the nodes that have been taken with their room. It has one item.
struct CheckNodeCount {
  CounterSlot taken;

  TRIMLAB_HOST_DEVICE void operator()(int /*index*/) const { taken.set(*taken.count); }
};

}  // namespace trimlab::raster

// The memory of the images that blocks draw into.
#pragma once

#include "cuda/raster/images.hpp"
#include "cuda/workspace.hpp"

namespace trimlab::raster {

/// It takes no memory until it is first wanted, and keeps its pixels from one frame to the next.
template <class T>
class ImageStore {
 public:
  ImageStore(Counter& pixels, Counter& blocks) : pixels_(pixels), isBlank_(blocks) { pixels_.setUse(Use::none); }

  /// Call it before the workspace runs. `isRenewed` says that the grid or the background is not that of the last frame.
  void prepare(bool isWanted, bool isRenewed) {
    isWanted_ = isWanted;
    isStale_ = isStale_ || isRenewed;
    if (isWanted) pixels_.setUse(Use::kernels);
  }

  /// Call it in the run. It has no pixels unless it is wanted.
  Image<T> open(Processor& processor) {
    if (!isWanted_) return {};
    if (std::exchange(isStale_, false)) processor.clear(isBlank_.span().data, isBlank_.usedBytes());
    return {pixels_.span(), isBlank_.span()};
  }

  /// Starts to copy the picture's part of it, row by row. `Target` is of the same size as `T`.
  template <class Target>
  void download(Processor& processor, const BlockGrid& grid, std::vector<Target>& target) const {
    static_assert(sizeof(Target) == sizeof(T));
    const glm::ivec2 size = grid.pictureSize;
    target.resize(std::size_t{1} * size.x * size.y);
    const int rowsAtOnce = size.x == grid.stride() ? size.y : 1;
    for (int y = 0; y < size.y; y += rowsAtOnce)
      processor.download(&target[y * size.x], pixels_.span().data + y * grid.stride(), sizeof(T) * size.x * rowsAtOnce);
  }

  T at(Processor& processor, int index) const {
    T value{};
    processor.download(&value, pixels_.span().data + index, sizeof(T));
    processor.wait();
    return value;
  }

 private:
  Scratch<T> pixels_;
  Scratch<std::uint8_t> isBlank_;
  bool isWanted_ = false;
  bool isStale_ = true;
};

struct GBufferStore {
  GBufferStore(Counter& pixels, Counter& blocks)
      : colours(pixels, blocks), depths(pixels, blocks), faces(pixels, blocks) {}

  GBuffer open(Processor& processor) {
    return {colours.open(processor), depths.open(processor), faces.open(processor)};
  }

  ImageStore<std::uint32_t> colours;
  ImageStore<float> depths;
  ImageStore<int> faces;
};

}  // namespace trimlab::raster

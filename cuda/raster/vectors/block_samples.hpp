// The nearest primitive at each sample of one block, while it is drawn.
#pragma once

#include "cuda/raster/block_job.hpp"
#include "cuda/raster/vectors/lanes.hpp"

TRIMLAB_BEGIN_LANES

constexpr int vectorWidth = 1 << widthBits, vectorHeight = 1 << heightBits, laneCount = vectorWidth * vectorHeight;

// Where each lane's pixel lies in its vector.
TRIMLAB_FN Ints laneColumns() { return laneNumbers() & (vectorWidth - 1); }
TRIMLAB_FN Ints laneRows() { return shiftedRight<widthBits>(laneNumbers()); }

/// As `Ramp::at`.
TRIMLAB_FN Floats valuesOf(const Ramp& ramp, Floats x, Floats y) {
  return ramp.start + (ramp.alongX * x + ramp.alongY * y);
}

/// The samples of one vector lie side by side. A slot is the place of a sample in the arrays.
class BlockSamples {
 public:
  TRIMLAB_FN BlockSamples(const BlockGrid& grid, int block) : pixels(grid.pixelsOf(block)), rowBits_(grid.blockBits.x) {
    for (int slot = 0; slot < grid.blockSize().x * grid.blockSize().y; slot += laneCount) {
      store(Floats(noNearness), &nearness[slot]);
      store(Ints(noId), &ids[slot]);
    }
  }

  TRIMLAB_FN int slotOf(int x, int y) const {
    x -= pixels.first.x;
    y -= pixels.first.y;
    const int inVector = (y & (vectorHeight - 1)) << widthBits | (x & (vectorWidth - 1));
    return (y & -vectorHeight) << rowBits_ | (x & -vectorWidth) << heightBits | inVector;
  }
  TRIMLAB_FN glm::ivec2 pixelAt(int slot) const {
    const int x = (slot >> heightBits & ((1 << rowBits_) - vectorWidth)) | (slot & (vectorWidth - 1));
    const int y = (slot >> rowBits_ & -vectorHeight) | (slot >> widthBits & (vectorHeight - 1));
    return {pixels.first.x + x, pixels.first.y + y};
  }

  /// The lanes at which a primitive would take the place of what the vector from `slot` on has.
  TRIMLAB_FN Flags isWonBy(int slot, Floats itsNearness, int id) const {
    const Floats held = load(&nearness[slot]);
    return either(itsNearness > held, both(itsNearness == held, load(&ids[slot]) > id));
  }
  TRIMLAB_FN void take(int slot, Flags taken, Floats itsNearness, int id) {
    store(select(taken, itsNearness, load(&nearness[slot])), &nearness[slot]);
    store(select(taken, Ints(id), load(&ids[slot])), &ids[slot]);
  }
  /// As `isWonBy`, for one sample.
  TRIMLAB_FN bool wouldTake(int slot, float itsNearness, int id) const {
    return itsNearness > nearness[slot] || (itsNearness == nearness[slot] && id < ids[slot]);
  }
  /// Takes one sample if it wins, and returns whether it did.
  TRIMLAB_FN bool offer(int slot, float itsNearness, int id) {
    const bool wins = wouldTake(slot, itsNearness, id);
    nearness[slot] = wins ? itsNearness : nearness[slot];
    ids[slot] = wins ? id : ids[slot];
    return wins;
  }

  alignas(4 * laneCount) std::array<float, mostBlockPixels> nearness;
  alignas(4 * laneCount) std::array<int, mostBlockPixels> ids;
  /// Only the samples of forms have theirs here, since nothing else is kept of a form.
  alignas(4 * laneCount) std::array<std::uint32_t, mostBlockPixels> formColours;
  PixelRange pixels;

 private:
  int rowBits_;
};

TRIMLAB_END_LANES

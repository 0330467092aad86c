// Finds the nearest triangle at each sample of a block. Coverage comes from Pineda's edge functions, in integers.
#pragma once

#include "cuda/raster/vectors/block_samples.hpp"

TRIMLAB_BEGIN_LANES

/// Calls `visit(slot, covered, x, y)` for each vector in which a triangle covers a sample. `x` and `y` are the offsets
/// for its ramps.
template <class Visit>
TRIMLAB_FN void forEachVector(const ScreenTriangle& triangle, const BlockSamples& samples, const glm::ivec2& shift,
                              const Visit& visit) {
  const std::array<glm::ivec2, 3> shifted{triangle.corners[0] - shift, triangle.corners[1] - shift,
                                          triangle.corners[2] - shift};
  const PixelRange range = overlapOf(pixelsUnder(shifted, 0), samples.pixels);
  if (isEmpty(range)) return;
  const glm::ivec2 first(range.first.x & -vectorWidth, range.first.y & -vectorHeight);
  const glm::ivec2 sample = centreOf(first) + shift;
  const EdgeFunction a = triangle.side(0, sample), b = triangle.side(1, sample), c = triangle.side(2, sample);
  const Ints columns = laneColumns(), rows = laneRows();
  Ints rowA = columns * a.alongX + rows * a.alongY + a.start;
  Ints rowB = columns * b.alongX + rows * b.alongY + b.start;
  Ints rowC = columns * c.alongX + rows * c.alongY + c.start;
  // These are exact, so they do not depend on where a block or a vector starts.
  const glm::vec2 origin = triangle.originFor(shift);
  const Floats firstX = toFloats(columns + first.x) - origin.x;
  Floats offsetY = toFloats(rows + first.y) - origin.y;

  for (int y = first.y; y <= range.last.y; y += vectorHeight) {
    Ints sideA = rowA, sideB = rowB, sideC = rowC;
    Floats offsetX = firstX;
    for (int x = first.x, slot = samples.slotOf(x, y); x <= range.last.x; x += vectorWidth, slot += laneCount) {
      const Flags covered = (sideA | sideB | sideC) > -1;
      if (any(covered)) visit(slot, covered, offsetX, offsetY);
      sideA = sideA + a.alongX * vectorWidth;
      sideB = sideB + b.alongX * vectorWidth;
      sideC = sideC + c.alongX * vectorWidth;
      offsetX = offsetX + static_cast<float>(vectorWidth);
    }
    rowA = rowA + a.alongY * vectorHeight;
    rowB = rowB + b.alongY * vectorHeight;
    rowC = rowC + c.alongY * vectorHeight;
    offsetY = offsetY + static_cast<float>(vectorHeight);
  }
}

/// Fragments of one triangle that wait for the trim test. A test branches too much for vectors, so it takes them one by
/// one, in a loop of its own.
struct FragmentQueue {
  static constexpr int room = mostBlockPixels + laneCount;

  std::array<int, room> slots;
  std::array<float, room> nearness, u, v;
  std::array<bool, room> isInside;
};

template <class Test>
class TriangleDrawer {
 public:
  TRIMLAB_FN TriangleDrawer(const BlockJob& job, const Test& test, BlockSamples& samples, NodeWriter& nodes)
      : job_(job), test_(test), samples_(samples), nodes_(nodes) {}

  TRIMLAB_FN void draw(int id) {
    const ScreenTriangle triangle = job_.triangles[id];
    const bool isTested = triangle.needsTest;
    const float opacity = job_.style.transparent ? glsl::FrameFunctions{job_.frame}.opacityOf(triangle.colour) : 1;
    if (opacity < 1 || (isTested && coversPartly(triangle))) {
      drawFragments(job_.triangles[id], id, opacity);
    } else if (isTested) {
      drawTrimmed(triangle, id);
    } else {
      drawComplete(triangle, id);
    }
  }

 private:
  TRIMLAB_FN bool coversPartly(const ScreenTriangle& triangle) const {
    const TrimSampling sampling = job_.style.sampling;
    if (sampling == TrimSampling::crowded) return job_.crowdedLoops[triangle.placement] != 0;
    return sampling == TrimSampling::grid || sampling == TrimSampling::search;
  }

  TRIMLAB_FN void drawComplete(const ScreenTriangle& triangle, int id) {
    forEachVector(triangle, samples_, job_.style.sampleShift, [&](int slot, Flags covered, Floats x, Floats y) {
      const Floats nearness = min(valuesOf(triangle.nearness, x, y), triangle.nearest);
      samples_.take(slot, both(covered, samples_.isWonBy(slot, nearness, id)), nearness, id);
    });
  }

  /// A face's map, if it may be used and floats place the tile on it to a small fraction of a pixel.
  TRIMLAB_FN const std::uint64_t* coverMapOf(const TileRecord& tile) const {
    const bool isFit = job_.faces.size > 0 && glm::min(tile.size.x, tile.size.y) > 1.0F / 1024;
    return isFit ? job_.faces[tile.face].cover.rows : nullptr;
  }
  TRIMLAB_FN static Ints cellsOf(Floats local, float origin, float size) {
    return toInts(min((origin + local * size) * static_cast<float>(CoverMap::side), CoverMap::side - 1.0F));
  }

  TRIMLAB_FN void drawTrimmed(const ScreenTriangle& triangle, int id) {
    const TileRecord& tile = job_.tiles[triangle.tile];
    const glm::vec2 origin = tile.origin, size = tile.size;
    const std::uint64_t* map = coverMapOf(tile);
    const bool isPerspective = Projection{job_.frame}.isPerspective();
    const glm::vec2 toTest = glm::vec2(job_.style.testShift - job_.style.sampleShift) * (1.0F / subpixels);
    int count = 0;
    forEachVector(triangle, samples_, job_.style.sampleShift, [&](int slot, Flags covered, Floats x, Floats y) {
      const Floats nearness = min(valuesOf(triangle.nearness, x, y), triangle.nearest);
      Flags open = both(covered, samples_.isWonBy(slot, nearness, id));
      if (!any(open)) return;
      x = x + toTest.x;
      y = y + toTest.y;
      const Floats w = isPerspective ? 1.0F / valuesOf(triangle.nearness, x, y) : Floats(1.0F);
      const Floats u = min(max(valuesOf(triangle.local[0], x, y) * w, 0.0F), 1.0F);
      const Floats v = min(max(valuesOf(triangle.local[1], x, y) * w, 0.0F), 1.0F);
      if (map != nullptr) {
        const Ints cells = shiftedLeft<6>(cellsOf(v, origin.y, size.y)) | cellsOf(u, origin.x, size.x);
        const Flags inside = both(open, bitsAt(map, cells));
        samples_.take(slot, inside, nearness, id);
        open = without(open, inside);
        if (!any(open)) return;
        open = without(open, bitsAt(map + CoverMap::side, cells));
      }
      storeChosen(laneNumbers() + slot, open, &queue_.slots[count]);
      storeChosen(nearness, open, &queue_.nearness[count]);
      storeChosen(u, open, &queue_.u[count]);
      storeChosen(v, open, &queue_.v[count]);
      count += countOf(open);
    });
    if (count == 0) return;
    test_.testPoints(tile, {count, queue_.u.data(), queue_.v.data(), queue_.isInside.data()});
    for (int index = 0; index < count; ++index) {
      if (!queue_.isInside[index]) continue;
      samples_.nearness[queue_.slots[index]] = queue_.nearness[index];
      samples_.ids[queue_.slots[index]] = id;
    }
  }

  /// For fragments that may go into the A-buffer. They take no depth test before that, since what is in front of them
  /// so far depends on the order of the lists.
  TRIMLAB_OUTLINED_ON_GPU void drawFragments(const ScreenTriangle& triangle, int id, float opacity) {
    int count = 0;
    forEachVector(triangle, samples_, job_.style.sampleShift, [&](int slot, Flags covered, Floats /*x*/, Floats /*y*/) {
      storeChosen(laneNumbers() + slot, covered, &queue_.slots[count]);
      count += countOf(covered);
    });
    for (int index = 0; index < count; ++index) {
      const glm::ivec2 pixel = samples_.pixelAt(queue_.slots[index]);
      if (pixel.x > samples_.pixels.last.x || pixel.y > samples_.pixels.last.y) continue;
      const Fragment fragment(job_, triangle, pixel);
      const glsl::SampleMask covered = fragment.testWith(test_, job_.style.sampling).covered;
      if (covered == glsl::allSamples && opacity == 1) {
        samples_.offer(queue_.slots[index], fragment.nearness(), id);
      } else if (covered != glsl::noSamples) {
        const glsl::Node node{0, Projection{job_.frame}.depthOf(fragment.nearness()),
                              glsl::packColour({glm::vec3(fragment.colour(test_)), opacity}),
                              (covered == glsl::allSamples ? glsl::wholeKind : glsl::maskedKind) | triangle.placement};
        nodes_.add(pixel, {node, {covered, glsl::noSamples}, static_cast<std::uint32_t>(id)});
      }
    }
  }

  const BlockJob& job_;
  const Test& test_;
  BlockSamples& samples_;
  NodeWriter& nodes_;
  FragmentQueue queue_;
};

TRIMLAB_END_LANES

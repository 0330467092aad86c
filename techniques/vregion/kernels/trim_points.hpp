// The points along the sides of regions. They are kept in the part's coordinates, so a side whose steps are those of
// the frame before is copied and not evaluated. Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS
// Surfaces", section 4.2.4.
#pragma once

#include "core/vregion/side_cursor.hpp"
#include "cuda/kernels/boundary.hpp"
#include "techniques/vregion/kernels/tile_steps.hpp"

namespace trimlab::techniques::vregion {

/// The regions of all placements, numbered in one sequence. Region r has the sides 2 r and 2 r + 1.
struct PlacedRegions {
  SceneView scene;
  DeviceSpan<const VregionFaceView> faces;
  /// The first region of each placement, and then the total.
  DeviceSpan<const int> firstRegions;

  TRIMLAB_HOST_DEVICE int placementOf(int region) const {
    return ownerOf(region, firstRegions.size - 1, [&](int i) { return firstRegions[i]; });
  }
  TRIMLAB_HOST_DEVICE const VregionFaceView& faceOf(int placement) const {
    return faces[scene.placements[placement].face];
  }
  TRIMLAB_HOST_DEVICE const Vregion& regionOf(int placement, int region) const {
    return faceOf(placement).regions[region - firstRegions[placement]];
  }
};

TRIMLAB_HOST_DEVICE inline Box2 boundsOf(const Vregion& region) {
  const glm::dvec2 left = region.sides[0].ends, right = region.sides[1].ends;
  return {{glm::min(left.x, left.y), region.bases.x}, {glm::max(right.x, right.y), region.bases.y}};
}

/// A side's two ends have only `uv`, since they are evaluated with their rows.
struct TrimPoint {
  glm::dvec2 uv;
  glm::dvec3 position;
  glm::vec3 normal;
};

/// All that the points of a side depend on.
struct SideSteps {
  /// The range of v in which the region has tiles. It is empty if there are none.
  glm::dvec2 window;
  /// The most tolerances for each unit of u and of v.
  glm::vec2 rates;

  TRIMLAB_HOST_DEVICE bool isSameAs(const SideSteps& other) const {
    return window == other.window && rates == other.rates;
  }
};

/// The points of all sides in one frame. All three are empty if there was no such frame.
struct SidePoints {
  DeviceSpan<SideSteps> steps;
  /// Where each side's points start. `elements` counts those that had to be evaluated.
  DeviceSpan<MeshCounts> firsts;
  DeviceSpan<TrimPoint> points;

  TRIMLAB_HOST_DEVICE bool has(int side, const SideSteps& wanted) const {
    return steps.size > 0 && steps[side].isSameAs(wanted);
  }
  TRIMLAB_HOST_DEVICE int countOf(int side) const { return firsts[side + 1].vertices - firsts[side].vertices; }
};

/// Calls `visit(uv, isEnd)` for each point of a side, from the bottom up.
template <class Visit>
TRIMLAB_HOST_DEVICE void walkSide(const VregionFaceView& face, const Vregion& region, int which, const SideSteps& steps,
                                  const Visit& visit) {
  const std::array<GridLine, 2> oneColumn{{{-1e300, steps.rates.x, 0}, {1e300, 0, 0}}};
  SideCursor cursor(face.sides, region, which, steps.window, {oneColumn.data(), 2}, steps.rates.y, {1, false});
  visit(cursor.point, true);
  while (!cursor.isAtEnd()) {
    cursor.advance();
    visit(cursor.point, cursor.isAtEnd());
  }
}

struct CountTrimPoints {
  PlacedRegions regions;
  TileTable table;
  DeviceSpan<const TileExtent> extents;
  double tolerancePixels;
  SidePoints before;
  DeviceSpan<SideSteps> steps;

  TRIMLAB_HOST_DEVICE MeshCounts operator()(int side) const {
    const int placement = regions.placementOf(side / 2);
    const Vregion& region = regions.regionOf(placement, side / 2);
    const SideSteps wanted = steps[side] = stepsOf(placement, region, side % 2);
    if (!(wanted.window.x < wanted.window.y)) return {0, 0};
    if (before.has(side, wanted)) return {before.countOf(side), 0};
    int count = 0;
    walkSide(regions.faceOf(placement), region, side % 2, wanted, [&](const glm::dvec2&, bool) { ++count; });
    return {count, count - 2};
  }

  TRIMLAB_HOST_DEVICE SideSteps stepsOf(int placement, const Vregion& region, int which) const {
    const glm::dvec2 ends = region.sides[which].ends;
    const Box2 own = Box2::around({ends.x, region.bases.x}, {ends.y, region.bases.y});
    const double tolerance = tolerancePixels * (1 - gridShareOf(regions.scene.faceOf(placement)));
    Box2 inView;
    glm::dvec2 rates(0);
    table.forEachTrimmed(placement, boundsOf(region), [&](int tile) {
      const TileExtent& extent = extents[tile];
      inView.add(extent.uv);
      if (extent.uv.touches(own)) rates = glm::max(rates, glm::dvec2(extent.facingPixels) / extent.uv.size());
    });
    return {{glm::max(inView.min.y, region.bases.x), glm::min(inView.max.y, region.bases.y)},
            {roundedUp(rates.x / tolerance), roundedUp(rates.y / tolerance)}};
  }

  /// To one of eight values an octave, so that the steps last while the distance changes a little.
  TRIMLAB_HOST_DEVICE static float roundedUp(double rate) {
    constexpr int droppedBits = (1 << 20) - 1;
    return glm::intBitsToFloat((glm::floatBitsToInt(static_cast<float>(rate)) + droppedBits) & ~droppedBits);
  }
};

struct WriteTrimPoints {
  static constexpr bool evaluatesSplines = true;

  PlacedRegions regions;
  SidePoints before;
  SidePoints now;

  TRIMLAB_HOST_DEVICE void operator()(int side) const {
    const int count = now.countOf(side);
    int next = now.firsts[side].vertices;
    if (count == 0) return;
    if (before.has(side, now.steps[side])) {
      for (int i = 0; i < count; ++i) now.points[next + i] = before.points[before.firsts[side].vertices + i];
      return;
    }
    const int placement = regions.placementOf(side / 2);
    const SurfaceView& surface = regions.scene.faceOf(placement).surface;
    const VregionFaceView& face = regions.faceOf(placement);
    const auto write = [&](const glm::dvec2& uv, bool isEnd) {
      TrimPoint& point = now.points[next++] = {uv, glm::dvec3(0), glm::vec3(0)};
      if (isEnd) return;
      const SurfacePoint found = surface.evaluate(uv);
      point.position = found.position;
      point.normal = face.hint.known ? face.hint.at(found.position) : surface.normal(uv, found);
    };
    walkSide(face, regions.regionOf(placement, side / 2), side % 2, now.steps[side], write);
  }
};

}  // namespace trimlab::techniques::vregion

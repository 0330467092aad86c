// Occlusion culling that needs no earlier frame. Kernels draw the flat, opaque faces into a depth map, wherever their
// cover maps say that they are whole. A box that lies behind the map at the centre of each of its pixels is hidden.

#pragma once

#include <limits>
#include "cuda/kernels/scene_view.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

/// The first and the last pixel whose centre a box can reach, if it is drawn up to `margin` pixels off. The box lies
/// wholly in front of the near plane.
TRIMLAB_HOST_DEVICE inline glm::ivec4 pixelsOf(const View& view, const Pose& pose, const Box3& box, double margin) {
  const glm::dvec3 centre = pose(box.centre());
  // Along the ray through the centre, a point stays in its pixel.
  const glm::dvec2 slope = view.orthographic ? glm::dvec2(0) : glm::dvec2(centre) / -centre.z;
  glm::dvec3 reach(0);
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3& way = pose.linear[axis];
    reach += glm::abs(glm::dvec3(glm::dvec2(way) + slope * way.z, way.z)) * (box.size()[axis] / 2);
  }
  const glm::dvec2 middle = glm::dvec2(centre) * view.magnification(-centre.z) + glm::dvec2(view.size - 1) / 2.0;
  const glm::dvec2 half = glm::dvec2(reach) * view.magnification(-centre.z - reach.z) + margin;
  const glm::dvec2 size = view.size;
  return {glm::clamp(glm::ceil(middle - half), glm::dvec2(0), size),
          glm::clamp(glm::floor(middle + half), glm::dvec2(-1), size - 1.0)};
}

struct OcclusionMap {
  /// A second level holds the least of this many pixels along each axis.
  static constexpr int groupSide = 8;
  /// For each pixel, the `nearnessOf` what covers it, or 0.
  DeviceSpan<int> pixels;
  DeviceSpan<int> groups;
  /// Multiples of `groupSide`, or 0 if nothing is to be hidden.
  glm::ivec2 size{0};
  /// How far the triangles and lines of a face can be from it, in pixels.
  double margin = 0;

  /// The bits of a positive float, which sort as it does.
  TRIMLAB_HOST_DEVICE static int nearnessOf(double windowDepth) {
    return glm::floatBitsToInt(static_cast<float>(windowDepth));
  }

  TRIMLAB_OUTLINED_ON_GPU bool hides(const View& view, const Pose& pose, const Box3& box, double leastDepth) const {
    if (size.x == 0 || leastDepth <= view.nearDepth) return false;
    const int nearness = nearnessOf(view.windowFromDepth(leastDepth)) + 16;
    const glm::ivec4 range = pixelsOf(view, pose, box, margin);
    for (int y = range.y - range.y % groupSide; y <= range.w; y += groupSide) {
      for (int x = range.x - range.x % groupSide; x <= range.z; x += groupSide) {
        if (groups[(y * (size.x / groupSide) + x) / groupSide] > nearness) continue;
        const glm::ivec4 part(glm::max(x, range.x), glm::max(y, range.y), glm::min(x + groupSide - 1, range.z),
                              glm::min(y + groupSide - 1, range.w));
        if (leastIn(part) <= nearness) return false;
      }
    }
    return true;
  }

  TRIMLAB_HOST_DEVICE int leastIn(const glm::ivec4& range) const {
    int least = std::numeric_limits<int>::max();
    for (int y = range.y; y <= range.w; ++y) {
      for (int x = range.x; x <= range.z; ++x) least = glm::min(least, pixels[y * size.x + x]);
    }
    return least;
  }
};

/// An occluder is drawn by several items, each with at most this many rows of pixels.
constexpr int rowsPerStripe = 16;

/// Counts the stripes of each face that is worth drawing into the map.
struct CountOccluderStripes {
  SceneView scene;
  View view;
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int placement) const {
    constexpr int fewestPixelsAcross = 2;
    counts[placement] = 0;
    const FaceView& face = scene.faceOf(placement);
    if (face.flat == 0 || scene.placements[placement].colour >> 24 != 255) return;
    const Sighting sighting = sightBox(view, scene.poseOf(placement), face.bounds);
    if (!sighting.visible || sighting.leastDepth <= view.nearDepth) return;
    const glm::ivec4 range = pixelsOf(view, scene.poseOf(placement), face.bounds, 0);
    if (glm::min(range.z - range.x, range.w - range.y) >= fewestPixelsAcross)
      counts[placement] = (range.w - range.y) / rowsPerStripe + 1;
  }
};

struct DrawOccluderStripes {
  SceneView scene;
  View view;
  OcclusionMap map;
  DeviceSpan<const int> firstStripes;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = ownerOf(index, scene.placements.size, [&](int i) { return firstStripes[i]; });
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    if (face.cover.rows != nullptr) prefetch(face.cover.rows, face.cover.rows + CoverMap::side);
    const SurfacePoint origin = face.surface.evaluate(face.domain.min);
    const glm::dmat3 eyeFromUv(pose.linear * origin.alongU * face.domain.size().x,
                               pose.linear * origin.alongV * face.domain.size().y, pose(origin.position));
    const glm::dvec3 depthFromUv = -glm::transpose(eyeFromUv)[2];
    glm::dmat3 pixelFromUv = eyeFromUv * view.focalPixels;
    for (int k = 0; k < 3; ++k) pixelFromUv[k].z = view.orthographic ? (k == 2 ? 1 : 0) : depthFromUv[k];
    if (!(glm::abs(glm::determinant(pixelFromUv)) > 1e-300)) return;
    const glm::dmat3 uvFromPixel = glm::inverse(pixelFromUv);

    // Both (u, v, 1) over w and the window depth are affine along a row.
    const auto sampleAt = [&](int x, int y) {
      const glm::dvec3 uv = uvFromPixel * glm::dvec3(glm::dvec2(x, y) - glm::dvec2(view.size - 1) / 2.0, 1);
      return glm::dvec4(uv,
                        view.orthographic ? view.windowFromDepth(glm::dot(depthFromUv, uv)) : view.nearDepth * uv.z);
    };
    const glm::ivec4 range = pixelsOf(view, pose, face.bounds, 0);
    const int firstRow = range.y + (index - firstStripes[placement]) * rowsPerStripe;
    const glm::dvec4 step = sampleAt(1, 0) - sampleAt(0, 0);
    for (int y = firstRow; y < firstRow + rowsPerStripe && y <= range.w; ++y) {
      const glm::ivec2 columns = range.x + stepsInDomain(sampleAt(range.x, y), step, range.z - range.x + 1);
      glm::dvec4 sample = sampleAt(columns.x, y);
      for (int x = columns.x; x < columns.y; ++x, sample += step) {
        if (face.cover.isWholeAt(glm::dvec2(sample) * (1 / sample.z)))
          raiseAtomically(map.pixels[y * map.size.x + x], OcclusionMap::nearnessOf(sample.w));
      }
    }
  }

  /// Of `count` samples, the first that has u and v between 0 and 1, and the one after the last.
  TRIMLAB_HOST_DEVICE static glm::ivec2 stepsInDomain(const glm::dvec3& start, const glm::dvec3& step, int count) {
    const auto margins = [](const glm::dvec3& uv) { return glm::dvec4(uv.x, uv.y, uv.z - uv.x, uv.z - uv.y); };
    const glm::dvec4 margin = margins(start), change = margins(step);
    double first = 0, past = count;
    for (int side = 0; side < 4; ++side) {
      if (change[side] > 0) first = glm::max(first, -margin[side] / change[side]);
      if (change[side] < 0) past = glm::min(past, -margin[side] / change[side]);
      if (change[side] == 0 && margin[side] <= 0) past = 0;
    }
    return first < past ? glm::ivec2(glm::ceil(glm::dvec2(first, past))) : glm::ivec2(0);
  }
};

struct GroupOccluderPixels {
  OcclusionMap map;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    constexpr int side = OcclusionMap::groupSide;
    const glm::ivec2 first = glm::ivec2(index % (map.size.x / side), index / (map.size.x / side)) * side;
    map.groups[index] = map.leastIn({first, first + (side - 1)});
  }
};

}  // namespace trimlab

// The two phases of traversal that are not the planner's: culling by cones of normals, and extracting triangles.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.
#pragma once

#include "core/vregion/strip.hpp"
#include "cuda/kernels/boundary.hpp"

namespace trimlab::techniques::vregion {

/// The planner leaves such a patch out, but other patches may keep its column and its row in the grid.
struct CullByCones {
  SceneView scene;
  bool orthographic;
  DeviceSpan<std::uint8_t> culled;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = scene.placementOf(index, &ItemCounts::patches);
    const Patch& patch = scene.faceOf(placement).patches[index - scene.firsts[placement].patches];
    culled[index] = facesAway(scene.faceOf(placement), patch, scene.poseOf(placement), orthographic) ? 1 : 0;
  }
};

struct CountGridLines {
  BandsView bands;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const Band& band = bands.bands[index];
    const bool isRepeated =
        index + 1 < bands.along(band.placement, band.axis).last && bands.bands[index + 1].from == band.from;
    return isRepeated ? 0 : glm::max(band.level, 1);
  }
};

struct WriteGridLines {
  SceneView scene;
  DeviceSpan<const Band> bands;
  DeviceSpan<const int> firstLines;
  DeviceSpan<GridLine> lines;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Band& band = bands[index];
    const FaceView& face = scene.faceOf(band.placement);
    const int patch =
        ownerOf(0, face.patchCounts[band.axis], [&](int i) { return face.breaks[band.axis][i] <= band.from ? 0 : 1; });
    const int count = firstLines[index + 1] - firstLines[index];
    const double rate = band.level > 0 ? band.pixelRate + 1e-300 : 0;
    for (int i = 0; i < count; ++i)
      lines[firstLines[index] + i] = {between(band.from, band.to, static_cast<double>(i) / count), rate, patch};
  }
};

/// The regions of all placements, with their grids.
struct PlacedRegions {
  SceneView scene;
  BandsView bands;
  DeviceSpan<const VregionFaceView> faces;
  /// The first region of each placement, and then the total.
  DeviceSpan<const int> firstRegions;
  DeviceSpan<const int> firstLines;
  DeviceSpan<const GridLine> lines;
  DeviceSpan<const std::uint8_t> culled;
  double tolerancePixels;

  TRIMLAB_HOST_DEVICE int placementOf(int region) const {
    return ownerOf(region, firstRegions.size - 1, [&](int i) { return firstRegions[i]; });
  }
  TRIMLAB_HOST_DEVICE const VregionFaceView& faceOf(int placement) const {
    return faces[scene.placements[placement].face];
  }

  TRIMLAB_HOST_DEVICE VregionGrid gridOf(int placement) const {
    const PlacementBands range = bands.ranges[placement];
    const FaceView& face = scene.faceOf(placement);
    return {{lines.data + firstLines[range.firstColumn], firstLines[range.firstRow] - firstLines[range.firstColumn]},
            {lines.data + firstLines[range.firstRow], firstLines[range.end] - firstLines[range.firstRow]},
            {tolerancePixels * face.trimShare, false},
            culled.data + scene.firsts[placement].patches,
            face.patchCounts.x};
  }

  /// Section 4.1.2: a face that is smaller than the tolerance is combined into one quadrilateral, untrimmed.
  TRIMLAB_HOST_DEVICE bool isCombined(int placement) const {
    double pixels = 0;
    for (int band = bands.ranges[placement].firstColumn;
         band < bands.ranges[placement].end && pixels <= tolerancePixels; ++band)
      pixels += bands.bands[band].pixels();
    return pixels <= tolerancePixels;
  }

  template <class Sink>
  TRIMLAB_HOST_DEVICE void triangulate(int region, int strip, Sink& sink) const {
    const int placement = placementOf(region);
    const VregionFaceView& face = faceOf(placement);
    const VregionGrid grid = gridOf(placement);
    sink.placement = placement;
    if (!isCombined(placement))
      return triangulateStrip(face, face.regions[region - firstRegions[placement]], grid, strip, sink);
    const Box2 box{{grid.columns[0].at, grid.rows[0].at},
                   {grid.columns[grid.columns.count - 1].at, grid.rows[grid.rows.count - 1].at}};
    const int first = sink.vertex(box.corner(0));
    for (int corner = 1; corner < 4; ++corner) sink.vertex(box.corner(corner));
    sink.triangle(first, first + 1, first + 3);
    sink.triangle(first, first + 3, first + 2);
  }
};

struct CountStrips {
  PlacedRegions regions;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const int placement = regions.placementOf(index);
    const int region = index - regions.firstRegions[placement];
    const VregionGrid grid = regions.gridOf(placement);
    if (grid.rows.count == 0) return 0;
    if (regions.isCombined(placement)) return region == 0 ? 1 : 0;
    return rowsWithin(regions.faceOf(placement), regions.faceOf(placement).regions[region], grid.rows).stripCount();
  }
};

struct SizeStrips {
  struct CountingSink {
    MeshCounts counts{};
    int placement = 0;

    TRIMLAB_HOST_DEVICE int vertex(const glm::dvec2& /*uv*/) { return counts.vertices++; }
    TRIMLAB_HOST_DEVICE void triangle(int /*a*/, int /*b*/, int /*c*/) { ++counts.elements; }
  };

  PlacedRegions regions;
  int regionCount;
  DeviceSpan<const int> firstStrips;

  TRIMLAB_HOST_DEVICE MeshCounts operator()(int index) const {
    const int region = ownerOf(index, regionCount, [&](int i) { return firstStrips[i]; });
    CountingSink sink;
    regions.triangulate(region, index - firstStrips[region], sink);
    return sink.counts;
  }
};

struct WriteStripTriangles {
  static constexpr bool evaluatesSplines = true;

  struct Writer {
    const WriteStripTriangles& kernel;
    MeshCounts next;
    int placement = 0;

    TRIMLAB_OUTLINED int vertex(const glm::dvec2& uv) {
      const SceneView& scene = kernel.regions.scene;
      const SurfaceView& surface = scene.faceOf(placement).surface;
      const NormalHint& hint = kernel.regions.faceOf(placement).hint;
      SurfacePoint point{};
      hint.known ? void(point.position = surface.position(uv)) : void(point = surface.evaluate(uv));
      const Pose& pose = scene.poseOf(placement);
      // On the side from which the triangles run anticlockwise, which a mirror changes.
      const double scale = pose.handedness / pose.scale;
      const glm::dvec3 normal =
          pose.linear * (hint.known ? hint.at(point.position) : surface.normal(uv, point)) * scale;
      kernel.vertices[next.vertices] = {pose(point.position),
                                        packNormal(normal, outwardSide(scene.faceOf(placement), pose)),
                                        scene.placements[placement].colour, placement};
      return next.vertices++;
    }
    TRIMLAB_HOST_DEVICE void triangle(int a, int b, int c) { kernel.triangles[next.elements++] = {a, b, c}; }
  };

  PlacedRegions regions;
  int regionCount;
  DeviceSpan<const int> firstStrips;
  DeviceSpan<const MeshCounts> offsets;
  DeviceSpan<LineVertex> vertices;
  DeviceSpan<glm::ivec3> triangles;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index].vertices == offsets[index + 1].vertices) return;
    const int region = ownerOf(index, regionCount, [&](int i) { return firstStrips[i]; });
    Writer writer{*this, offsets[index]};
    regions.triangulate(region, index - firstStrips[region], writer);
  }
};

}  // namespace trimlab::techniques::vregion

// Phase II of traversal: lists the rows of complete tiles and the strips of regions, and extracts the triangles of
// each. Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.
#pragma once

#include "techniques/vregion/kernels/mesh_sinks.hpp"
#include "techniques/vregion/kernels/trimmed_strip.hpp"

namespace trimlab::techniques::vregion {

/// One strip of a region within a trimmed tile, or one part of a `CompleteTile`.
struct Strip {
  int tile;
  /// Only for a trimmed tile.
  int region;
  int place;
};

/// The items are the tiles, and then the regions.
struct StripFinder {
  PlacedRegions regions;
  TileTable table;
  int tileCount;

  /// Calls `visit(tile, strips)` for each tile in which an item has strips.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachTile(int item, const Visit& visit) const {
    const DeviceSpan<const SteppedTile> tiles = table.tiles;
    if (item < tileCount) {
      if (!tiles[item].trimmed && tiles[item].counts.x > 0) visit(item, CompleteTile(tiles, tiles[item]).partCount());
      return;
    }
    const int placement = regions.placementOf(item - tileCount);
    const Vregion& region = regions.regionOf(placement, item - tileCount);
    table.forEachTrimmed(placement, boundsOf(region), [&](int tile) {
      const Steps rows = tiles[tile].rowsBetween(region.bases);
      if (rows.from < rows.to) visit(tile, rows.count);
    });
  }
};

struct CountStrips {
  StripFinder finder;

  TRIMLAB_HOST_DEVICE int operator()(int item) const {
    int count = 0;
    finder.forEachTile(item, [&](int /*tile*/, int strips) { count += strips; });
    return count;
  }
};

struct ListStrips {
  StripFinder finder;
  DeviceSpan<const int> firstStrips;
  DeviceSpan<Strip> strips;

  TRIMLAB_HOST_DEVICE void operator()(int item) const {
    int next = firstStrips[item];
    if (next == firstStrips[item + 1]) return;
    finder.forEachTile(item, [&](int tile, int count) {
      for (int place = 0; place < count; ++place) strips[next++] = {tile, item - finder.tileCount, place};
    });
  }
};

struct Strips {
  PlacedRegions regions;
  DeviceSpan<const SteppedTile> tiles;
  SidePoints sides;
  DeviceSpan<const Strip> list;

  template <class Sink>
  TRIMLAB_HOST_DEVICE void triangulate(const Strip& strip, Sink& sink) const {
    const SteppedTile& tile = tiles[strip.tile];
    if (!tile.trimmed) return CompleteTile(tiles, tile).triangulate(strip.place, sink);
    const SteppedRegion region{regions.regionOf(tile.placement, strip.region), regions.faceOf(tile.placement).gaps,
                               SideLine(sides, 2 * strip.region), SideLine(sides, 2 * strip.region + 1)};
    TrimmedStrip<Sink>(tiles, tile, region, strip.place, sink).triangulate();
  }
};

struct SizeStrips {
  Strips strips;

  TRIMLAB_HOST_DEVICE MeshCounts operator()(int index) const {
    CountingSink sink;
    strips.triangulate(strips.list[index], sink);
    return sink.next;
  }
};

struct WriteStripTriangles {
  static constexpr bool evaluatesSplines = true;

  Strips strips;
  DeviceSpan<const MeshCounts> offsets;
  MeshSpans mesh;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index].vertices == offsets[index + 1].vertices) return;
    const Strip strip = strips.list[index];
    WritingSink sink(strips.regions, strips.tiles[strip.tile], mesh, offsets[index]);
    strips.triangulate(strip, sink);
  }
};

}  // namespace trimlab::techniques::vregion

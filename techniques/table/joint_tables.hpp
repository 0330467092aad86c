// Wu and Peters, on jointly trimming multiple patches: one u-intercept table for all patches of a joint domain. The
// host sizes it and samples the loops, and the same kernels fill it as fill the faces' own.
#pragma once

#include "render/technique.hpp"
#include "techniques/table/table_textures.hpp"

namespace trimlab::techniques::table {

/// What `joints.glsl` knows of a tile.
struct JointTile {
  /// The strip of its table, and the number of that table's columns.
  int band = 0;
  int columns = 0;
  /// The control points of its part of the chart; -1 if the tile uses its face's own table.
  int firstPoint = -1;
  /// Along u in the low half, and along v in the high one.
  int degrees = 0;
};

class JointTables {
 public:
  explicit JointTables(Backend& backend) : table_(backend), store_(backend.processor()) {}

  /// See `CountScanLines` for `forcedDensity`.
  void update(const Frame& frame, double forcedDensity);
  /// How many tables there are: one for each placed joint domain in view.
  int count() const { return sizeOf(ranges_); }
  /// The strips of the plan whose fragments use these tables, and so need no scan lines of their own.
  const std::vector<int>& replacedBands() const { return replacedBands_; }

  /// It takes five units.
  void bind(int firstUnit) const;
  std::size_t usedBytes() const;
  std::size_t allocatedBytes() const;

 private:
  struct Member;

  void addTable(const Frame& frame, const std::vector<Member>& members, double forcedDensity);
  const MonotoneLoops& loopsOf(const Scene& scene, int face);
  void fill(const Frame& frame);

  InterceptTable table_;
  TableTextures tableTextures_;
  DeviceStore store_;
  DeviceTable<Band> deviceBands_;
  DeviceTable<PlacementBands> deviceRanges_;
  DeviceTable<TrimSegment> deviceSegments_;

  // To the kernels a table is a placement, whose domain is counted in pixels.
  std::vector<Band> bands_;
  std::vector<PlacementBands> ranges_;
  std::vector<TrimSegment> segments_;
  std::vector<int> replacedBands_;
  std::vector<JointTile> tiles_;
  std::vector<glm::vec4> chartPoints_;
  /// By a face of the joint domain. They last until the scene changes.
  std::map<int, MonotoneLoops> loops_;
  Revision revision_ = 0;

  Buffer tileBuffer_;
  Buffer pointBuffer_;
  BufferTexture tileTexture_{GL_RGBA32I};
  BufferTexture pointTexture_{GL_RGBA32F};
};

}  // namespace trimlab::techniques::table

#pragma once

#include "core/support/stopwatch.hpp"
#include "cuda/culler.hpp"
#include "cuda/device_scene.hpp"
#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/grid_points.hpp"
#include "cuda/plan_request.hpp"

namespace trimlab {

/// What a trimming technique's own kernels can read of a plan.
struct PlanView {
  SceneView scene;
  BandsView bands;
  int bandCount;
  DeviceSpan<const TrimSegment> segments;
  int segmentCount;
  /// The tolerance that trimming has to keep.
  double tolerancePixels;
  double pictureDiagonal;
};

/// Runs the kernels that take a scene and a view to tiles, and to the products that are asked for.
class Planner {
 public:
  explicit Planner(Backend& backend, const PlanOptions& options = {});

  /// Returns false, having launched nothing, if the plan for these is already there. `clock` gets the steps' times.
  bool update(const Scene& scene, const View& view, PlanRequest request, StageClock& clock);

  /// Changes with each new plan.
  std::uint64_t serial() const { return serial_; }
  PlanView view() const;
  /// Reads the `tileExtents` from `first` on back from the device.
  void readTiles(int first, std::vector<TileExtent>& tiles) const;
  std::vector<Band> readBands() const;
  const View& plannedView() const { return view_; }
  const PlanRequest& request() const { return request_; }
  const Culler& culler() const { return culler_; }
  const DeviceScene& deviceScene() const { return scene_; }
  const Workspace& workspace() const { return work_; }

  const Output<TileRecord>& tiles() const { return records_; }
  const Output<glm::vec2>& basisGrid() const { return grid_; }
  const Output<glm::vec4>& nets() const { return nets_; }
  const Output<LineVertex>& lineVertices() const { return lineVertices_; }
  const Output<glm::ivec2>& lines() const { return lines_; }

  DeviceSpan<const Tile> tileBands() const { return tiles_.span(); }
  DeviceSpan<const TileExtent> tileExtents() const { return extents_.span(); }
  GridSpans gridSpans() const {
    return {tileSides_.span(), tileOffsets_.span(), tileCount_.extent(), work_.processor().spanLength()};
  }
  DeviceSpan<const float> facings() const { return facings_.span(); }
  int vertexCount() const { return vertices_.value(); }
  int spanCount() const { return spans_.value(); }

  int tileCount() const { return tileCount_.value(); }
  /// Tiles that need no trim test come first.
  int completeTileCount() const { return completeTiles_.value(); }
  int completeVertexCount() const { return completeVertices_.value(); }
  int triangleCount() const { return triangles_.value(); }
  int lineCount() const { return lineCount_.value(); }

 private:
  SceneView sceneView() const { return culler_.sceneView(scene_); }
  BandsView bandsView() const { return {bands_.span(), bandRanges_.span()}; }
  double trimTolerance() const { return request_.tolerancePixels * request_.trimShare; }
  bool hasSegments() const { return request_.products.trimSegments || request_.products.boundaryLines != Use::none; }
  void placeProducts();
  void expectSizes();
  void splitPatches();
  void makeBands();
  void makeTiles();
  void cutSplines();
  void measureFacings();
  void makeSegments();
  void makeBoundaryLines();

  PlanOptions options_;
  Workspace work_;
  DeviceScene scene_;
  Revision revision_ = 0;
  View view_;
  PlanRequest request_;
  std::uint64_t serial_ = 0;

  Culler culler_{work_};
  Scratch<PlacementBands> bandRanges_{culler_.placements()};
  Counter& patches_ = culler_.patches();
  Scratch<int> firstLeaves_{patches_};
  Scratch<LeafLink> lastLeaves_{patches_};
  Counter earlierLeafCount_{work_, "tiles"};
  Scratch<LeafLink> earlierLeaves_{earlierLeafCount_};

  Counter leafCount_{work_, "tiles"};
  Scratch<Leaf> leaves_{leafCount_};
  Scratch<LeafBands> leafBands_{leafCount_};
  Scratch<ClassCounts> leafOffsets_{leafCount_};
  Scratch<Cut, SortCuts::cutsPerLeaf> cuts_{leafCount_};
  Counter& intervalCount_ = culler_.intervals();
  Scratch<Interval> intervals_{intervalCount_};
  Scratch<int> firstBands_{intervalCount_};

  Counter bandCount_{work_, "bands"};
  Scratch<Band> bands_{bandCount_};
  Scratch<BandSizes> bandOffsets_{bandCount_};
  Counter samples_{work_, "grid samples"};
  Counter texels_{work_, "basis values"};
  Output<glm::vec2> grid_{texels_};
  Counter knotEntryCount_{work_, "knot rows"};
  Scratch<double> knotEntries_{knotEntryCount_};
  Counter blendCount_{work_, "control points"};
  Scratch<Blend> blends_{blendCount_};
  Counter weightCount_{work_, "blending weights"};
  Scratch<double> weights_{weightCount_};

  Counter tileCount_{work_, "tiles"};
  Scratch<Tile> tiles_{tileCount_};
  Scratch<TileExtent> extents_{tileCount_};
  Scratch<glm::ivec2> tileSides_{tileCount_};
  Scratch<TileSizes> tileOffsets_{tileCount_};
  Output<TileRecord> records_{tileCount_};
  Counter netPoints_{work_, "control points"};
  Output<glm::vec4> nets_{netPoints_};
  Counter completeTiles_{work_, "tiles", countCeiling};
  Counter completeVertices_{work_, "vertices", countCeiling};
  Counter vertices_{work_, "vertices", countCeiling - 1};
  Counter triangles_{work_, "triangles", countCeiling};
  Counter spans_{work_, "spans of grids"};
  Counter facingCount_{work_, "vertices"};
  Scratch<float> facings_{facingCount_};

  Counter& chains_ = culler_.chains();
  Scratch<int> firstSegments_{chains_};
  Counter segmentCount_{work_, "trim segments"};
  Scratch<SegmentEnd> segmentEnds_{segmentCount_};
  Scratch<TrimSegment> segments_{segmentCount_};
  Scratch<MeshCounts> lineOffsets_{segmentCount_};
  Counter lineVertexCount_{work_, "boundary points"};
  Scratch<LinePoint> linePoints_{lineVertexCount_};
  Output<LineVertex> lineVertices_{lineVertexCount_};
  Counter draftCount_{work_, "boundary lines"};
  Scratch<glm::ivec2> draftLines_{draftCount_};
  Scratch<int> firstSeenLines_{draftCount_};
  Counter lineCount_{work_, "boundary lines"};
  Output<glm::ivec2> lines_{lineCount_};
};

}  // namespace trimlab

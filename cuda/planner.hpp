#pragma once

#include "core/support/stopwatch.hpp"
#include "cuda/culler.hpp"
#include "cuda/device_scene.hpp"
#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/grid_points.hpp"
#include "cuda/workspace.hpp"

namespace trimlab {

/// What a trimming technique's own kernels can read of a plan.
struct PlanView {
  SceneView scene;
  BandsView bands;
  int bandCount;
  DeviceSpan<const TrimSegment> segments;
  int segmentCount;
  /// For trimming.
  double tolerancePixels;
  double pictureDiagonal;
};

/// Who evaluates the tiles. The host needs basis grids only for silhouettes.
enum class PlanReader : std::uint8_t { tessellator, kernels, host };

struct PlanOptions {
  PlanReader reader = PlanReader::tessellator;
  BasisLayout layout = BasisLayout::indexed;
  int mostLevel = highestLevel;
  /// See `Fineness`.
  int fixedSteps = 0;
  /// The rest of the tolerance is the reader's.
  double toleranceShare = 1;
  /// Whether a face that is smaller than the tolerance becomes a point, or is left to the reader.
  bool makesPoints = true;
};

/// What can change from one plan to the next, beside the scene and the view.
struct PlanRequest {
  double tolerancePixels = 0.5;
  /// A factor on the tolerance of the trim segments and of all that is built on them.
  double trimShare = 1;
  /// Nothing is built on the segments, so the lines can have all of the share for trimming.
  bool onlyLines = false;
  /// Without it, only what is out of view and whole patches that are trimmed away are left out.
  bool culls = true;
  bool opaque = true;
  /// Faces are drawn only where they cover the centre of a pixel.
  bool samplesCentres = true;
  /// Silhouettes are going to be looked for, so each vertex of the grids needs its facing.
  bool silhouettes = false;

  bool operator==(const PlanRequest&) const = default;
};

/// Runs the kernels that take a scene and a view to tiles, basis grids and boundary lines in OpenGL's buffers.
class Planner {
 public:
  explicit Planner(Backend& backend, const PlanOptions& options = {});

  /// Returns false, having launched nothing, if the plan for these is already there. `clock` gets the steps' times.
  bool update(const Scene& scene, const View& view, PlanRequest request, StageClock& clock);

  /// Changes with each new plan.
  std::uint64_t serial() const { return serial_; }
  PlanView view() const;
  /// Reads the tiles from `first` on back from the device.
  void readTiles(int first, std::vector<TileExtent>& tiles) const;
  const View& plannedView() const { return view_; }
  const PlanRequest& request() const { return request_; }
  const Culler& culler() const { return culler_; }
  const DeviceScene& deviceScene() const { return scene_; }
  const Workspace& workspace() const { return work_; }

  const Output<TileRecord>& tiles() const { return records_; }
  const Output<glm::vec2>& basisGrid() const { return grid_; }
  const Output<glm::vec4>& nets() const { return nets_; }
  const Output<DrawCommand>& draws() const { return draws_; }
  const Output<LineVertex>& lineVertices() const { return lineVertices_; }
  const Output<glm::ivec2>& lines() const { return lines_; }

  // For kernels that read the plan. The basis grid and the nets are then on the device too.
  DeviceSpan<const TileRecord> deviceTiles() const { return recordCopies_.span(); }
  DeviceSpan<const Tile> tileBands() const { return tiles_.span(); }
  GridSpans gridSpans() const {
    return {tileSides_.span(), tileOffsets_.span(), tileCount_.extent(), work_.processor().spanLength()};
  }
  /// For `silhouettes`; see `facingOf`. Kernels that read the plan work these out themselves, as they evaluate it.
  DeviceSpan<const float> facings() const { return measuresFacings() ? facings_.span() : DeviceSpan<float>(); }
  DeviceSpan<const LineVertex> deviceLineVertices() const { return vertexCopies_.span(); }
  DeviceSpan<const glm::ivec2> deviceLines() const { return lineCopies_.span(); }
  int vertexCount() const { return vertices_.value(); }
  int spanCount() const { return spans_.value(); }

  int tileCount() const { return tileCount_.value(); }
  /// Tiles and draws that need no trim test. They come first.
  int completeTileCount() const { return completeTiles_.value(); }
  int completeDrawCount() const { return completeDraws_.value(); }
  int drawCount() const { return drawCount_.value(); }
  int triangleCount() const { return triangles_.value(); }
  int lineCount() const { return lineCount_.value(); }

 private:
  SceneView sceneView() const { return culler_.sceneView(scene_); }
  BandsView bandsView() const { return {bands_.span(), bandRanges_.span()}; }
  double trimTolerance() const { return request_.tolerancePixels * request_.trimShare; }
  bool measuresFacings() const { return request_.silhouettes && options_.reader != PlanReader::kernels; }
  void expectSizes();
  void splitPatches();
  void makeBands();
  void makeTiles();
  void evaluate();
  void traceBoundary();

  PlanOptions options_;
  Workspace work_;
  DeviceScene scene_;
  Revision revision_ = 0;
  View view_;
  PlanRequest request_;
  std::uint64_t serial_ = 0;

  Culler culler_{work_};
  Scratch<glm::ivec3> bandRanges_{culler_.placements()};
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
  Scratch<TileRecord> recordCopies_{tileCount_};
  Counter netPoints_{work_, "control points"};
  Output<glm::vec4> nets_{netPoints_};
  Counter drawCount_{work_, "draws"};
  Output<DrawCommand> draws_{drawCount_};
  Counter completeTiles_{work_, "tiles", countCeiling};
  Counter completeDraws_{work_, "draws", countCeiling};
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
  Scratch<LineVertex> vertexCopies_{lineVertexCount_};
  Counter draftCount_{work_, "boundary lines"};
  Scratch<glm::ivec2> draftLines_{draftCount_};
  Scratch<int> firstSeenLines_{draftCount_};
  Counter lineCount_{work_, "boundary lines"};
  Output<glm::ivec2> lines_{lineCount_};
  Scratch<glm::ivec2> lineCopies_{lineCount_};
};

}  // namespace trimlab

#pragma once

#include "core/vregion/vregions.hpp"
#include "cuda/planner.hpp"
#include "techniques/vregion/kernels/front_triangles.hpp"
#include "techniques/vregion/kernels/traversal.hpp"

namespace trimlab::techniques::vregion {

/// Keeps a scene's Vregions on the device, and runs the kernels that turn them and a plan into trimmed triangles.
class VregionTessellator {
 public:
  static constexpr PlanProducts reads{.tileExtents = true};

  explicit VregionTessellator(Backend& backend) : work_(backend), store_(backend.processor()) {}

  /// Compiles the faces that changed, or with `everything` all of them.
  void compile(const Scene& scene, bool everything = false);
  void tessellate(const Scene& scene, const Planner& planner, StageClock& clock);

  const Output<LineVertex>& vertices() const { return vertices_; }
  DeviceSpan<const VertexNote> vertexNotes() const { return notes_.span(); }
  /// Without those on the back of a solid.
  const Output<glm::ivec3>& seenTriangles() const { return seen_; }
  int seenTriangleCount() const { return seenCount_.value(); }
  /// All that were made.
  DeviceSpan<const glm::ivec3> triangles() const { return triangles_.span(); }
  int triangleCount() const { return triangleCount_.value(); }
  /// The trim points that the last frame could not take from the one before.
  int evaluatedTrimPointCount() const { return evaluatedPoints_.value(); }
  /// The memory of the compiled regions.
  std::size_t compiledBytes() const;
  const Workspace& workspace() const { return work_; }

 private:
  struct FaceFacts {
    int regions = 0;
    std::size_t bytes = 0;
  };

  /// The trim points of one frame. Two of these take turns.
  struct KeptPoints {
    KeptPoints(Workspace& work, Counter& sides) : steps(sides), firsts(sides), count(work, "trim points") {}
    SidePoints spans() const { return {steps.span(), firsts.span(), points.span()}; }

    Scratch<SideSteps> steps;
    Scratch<MeshCounts> firsts;
    Counter count;
    Scratch<TrimPoint> points{count};
  };

  void placeRegions(const Scene& scene);
  void expectSizes(const Planner& planner);
  void chooseSteps(const Planner& planner);
  void findTrimPoints(const Planner& planner, const SidePoints& before);
  void extractTriangles(const Planner& planner);
  PlacedRegions regionsOf(const Planner& planner) const;
  TileTable tableOf(const Planner& planner) const;

  Workspace work_;
  DeviceStore store_;
  FaceTracker tracker_;
  std::vector<FaceFacts> facts_;
  DeviceTable<VregionFaceView> faces_;
  DeviceTable<int> firstRegions_;
  Revision layout_ = 0;

  Counter placements_{work_, "faces"};
  Scratch<int> firstEntries_{placements_};
  Counter entryCount_{work_, "tiles"};
  Scratch<int> entries_{entryCount_};
  Counter tileCount_{work_, "tiles"};
  Scratch<SteppedTile> tiles_{tileCount_};

  Counter sides_{work_, "Vregions"};
  std::array<KeptPoints, 2> kept_{{{work_, sides_}, {work_, sides_}}};
  int newest_ = 0;
  /// Whether the last frame left points for the regions that there are now.
  bool hasKeptPoints_ = false;
  Counter evaluatedPoints_{work_, "trim points", countCeiling};

  Counter tilesAndRegions_{work_, "Vregions"};
  Scratch<int> firstStrips_{tilesAndRegions_};
  Counter stripCount_{work_, "strips"};
  Scratch<Strip> strips_{stripCount_};
  Scratch<MeshCounts> offsets_{stripCount_};
  Counter vertexCount_{work_, "vertices"};
  Output<LineVertex> vertices_{vertexCount_};
  Scratch<VertexNote> notes_{vertexCount_};
  Counter triangleCount_{work_, "triangles"};
  Scratch<glm::ivec3> triangles_{triangleCount_};
  Scratch<int> firstSeen_{stripCount_};
  Counter seenCount_{work_, "triangles"};
  Output<glm::ivec3> seen_{seenCount_};
};

}  // namespace trimlab::techniques::vregion

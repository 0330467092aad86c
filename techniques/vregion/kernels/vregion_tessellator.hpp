#pragma once

#include "core/vregion/vregions.hpp"
#include "cuda/planner.hpp"
#include "techniques/vregion/kernels/traversal.hpp"

namespace trimlab::techniques::vregion {

/// Keeps a scene's Vregions on the device, and runs the kernels that turn them and a plan into trimmed triangles.
class VregionTessellator {
 public:
  explicit VregionTessellator(Backend& backend) : work_(backend), store_(backend.processor()) {}

  /// Compiles the faces that changed, or with `everything` all of them.
  void compile(const Scene& scene, bool everything = false);
  void tessellate(const Scene& scene, const Planner& planner, StageClock& clock);

  const Output<LineVertex>& vertices() const { return vertices_; }
  const Output<glm::ivec3>& triangles() const { return triangles_; }
  int triangleCount() const { return triangleCount_.value(); }
  /// The memory of the compiled regions.
  std::size_t compiledBytes() const;
  const Workspace& workspace() const { return work_; }

 private:
  struct FaceFacts {
    int regions = 0;

    std::size_t bytes = 0;
  };

  Workspace work_;
  DeviceStore store_;
  FaceTracker tracker_;
  std::vector<FaceFacts> facts_;
  DeviceTable<VregionFaceView> faces_;
  DeviceTable<int> firstRegions_;

  Counter patches_{work_, "patches"};
  Scratch<std::uint8_t> culled_{patches_};
  Counter bands_{work_, "bands"};
  Scratch<int> firstLines_{bands_};
  Counter lineCount_{work_, "grid lines"};
  Scratch<GridLine> lines_{lineCount_};
  Counter regions_{work_, "Vregions"};
  Scratch<int> firstStrips_{regions_};
  Counter strips_{work_, "strips"};
  Scratch<MeshCounts> offsets_{strips_};
  Counter vertexCount_{work_, "vertices"};
  Output<LineVertex> vertices_{vertexCount_};
  Counter triangleCount_{work_, "triangles"};
  Output<glm::ivec3> triangles_{triangleCount_};
};

}  // namespace trimlab::techniques::vregion

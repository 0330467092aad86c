#pragma once

#include "core/cad/mesher.hpp"
#include "gl/boundary_lines.hpp"

namespace trimlab {

/// The meshes of all placements in one buffer, drawn in as few calls as the view allows.
class MeshBatch {
 public:
  explicit MeshBatch(ProgramCache& programs) : programs_(programs), lines_(programs) {}

  std::size_t bytes() const { return vertices_.bytes() + indices_.bytes(); }
  /// `meshOf` is given a placement.
  void assign(const Scene& scene, const std::function<const FaceMesh&(int)>& meshOf);
  /// `inView` is indexed by placement.
  void draw(const Frame& frame, const std::vector<bool>& inView);

 private:
  /// Returns how many indices it drew.
  std::int64_t drawRuns(GLenum mode, const std::vector<int>& starts, const std::vector<bool>& inView);

  ProgramCache& programs_;
  BoundaryLines lines_;
  VertexArray vertexArray_ = lineVertexArray();
  Buffer vertices_;
  Buffer indices_;
  /// Vertices are relative to this point of the model.
  glm::dvec3 origin_{0};
  /// The first index of each placement, and then the end.
  std::vector<int> triangleStarts_;
  std::vector<int> lineStarts_;
  std::vector<GLsizei> runSizes_;
  std::vector<const void*> runOffsets_;
};

}  // namespace trimlab

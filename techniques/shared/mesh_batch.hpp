#pragma once

#include <numeric>

#include "core/cad/mesher.hpp"
#include "gl/gl_rasteriser.hpp"
#include "gl/line_vertices.hpp"
#include "techniques/shared/uploaded_buffer.hpp"

namespace trimlab {

/// The meshes of all placements in one buffer, drawn in as few calls as the view allows.
class MeshBatch final : public GlSurfaces {
 public:
  explicit MeshBatch(const Device& device)
      : rasteriser_(device.rasteriser), usesOpenGl_(device.usesOpenGl()), vertices_(device), indices_(device) {}

  /// `meshOf` is given a placement.
  void assign(const Scene& scene, const std::function<const FaceMesh&(int)>& meshOf);
  /// Sets what the next passes draw. `inView` is indexed by placement.
  void select(const View& view, const std::vector<bool>& inView);
  void addFiguresTo(FrameStats& stats) const;

  KernelMesh forKernels() const;
  void drawComplete(const DrawStyle& style) override;
  void drawOwnEdges(const DrawStyle& style) override;

 private:
  /// Stretches of the index buffer, for one multi-draw.
  struct Runs {
    std::vector<GLsizei> sizes;
    std::vector<const void*> offsets;

    std::int64_t indexCount() const { return std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0}); }
  };

  static Runs runsOf(const std::vector<int>& starts, const std::vector<bool>& inView);
  void uploadSelected();
  void draw(GLenum mode, const Runs& runs) const;

  Rasteriser& rasteriser_;
  bool usesOpenGl_;
  LineVertexArray vertexArray_;
  UploadedBuffer vertices_;
  /// For OpenGL all of them, and for kernels those that are selected: the triangles', and then the lines'.
  UploadedBuffer indices_;
  int vertexCount_ = 0;
  /// For kernels: all indices, and the placements whose own are in the buffer.
  std::vector<int> allIndices_;
  std::vector<bool> uploadedFor_;
  /// Vertices are relative to this point of the model.
  glm::dvec3 origin_{0};
  /// The first index of each placement, and then the end.
  std::vector<int> triangleStarts_;
  std::vector<int> lineStarts_;
  glm::mat4 eyeFromVertex_{1};
  Runs triangles_;
  Runs lines_;
};

}  // namespace trimlab

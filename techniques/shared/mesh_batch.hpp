#pragma once

#include "core/cad/mesher.hpp"
#include "gl/gl_rasteriser.hpp"
#include "gl/line_vertices.hpp"
#include "render/technique.hpp"

namespace trimlab {

/// The meshes of all placements in one buffer, drawn in as few calls as the view allows.
class MeshBatch final : public GlSurfaces {
 public:
  explicit MeshBatch(const Device& device) : programs_(programsOf(device.rasteriser)) {}

  /// `meshOf` is given a placement.
  void assign(const Scene& scene, const std::function<const FaceMesh&(int)>& meshOf);
  /// Sets what the next passes draw. `inView` is indexed by placement.
  void select(const View& view, const std::vector<bool>& inView);
  void addFiguresTo(FrameStats& stats) const;

  void drawComplete(const DrawStyle& style) override;
  void drawOwnEdges(const DrawStyle& style) override;

 private:
  /// Stretches of the index buffer, for one multi-draw.
  struct Runs {
    std::vector<GLsizei> sizes;
    std::vector<const void*> offsets;
  };

  static Runs runsOf(const std::vector<int>& starts, const std::vector<bool>& inView);
  void draw(GLenum mode, const Runs& runs) const;

  ProgramCache& programs_;
  VertexArray vertexArray_ = lineVertexArray();
  Buffer vertices_;
  Buffer indices_;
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

#pragma once

#include "cuda/kernels/boundary.hpp"
#include "gl/geometry.hpp"
#include "gl/program.hpp"

namespace trimlab {

/// Binds buffers of `LineVertex`. It needs no context until then.
class LineVertexArray {
 public:
  void bind(const GraphicsBuffer& vertices, const GraphicsBuffer* indices = nullptr) const;

 private:
  mutable std::optional<VertexArray> array_;
};

/// Sets up for drawing such vertices as untrimmed triangles or points.
void useMeshProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex);
/// The same for faces that are single points, in eye space. Unless it `drawsAll`, it leaves out those that are too far
/// from a pixel's centre to keep the tolerance.
void useFacePointProgram(ProgramCache& programs, const DrawStyle& style, bool drawsAll);

/// Lines in the colours of their faces; or dark edges, of a plan or of a mesh.
enum class LineKind : std::uint8_t { gaps, planEdges, meshEdges };

/// Sets up for drawing such vertices as a boundary.
void useLineProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, LineKind kind);

}  // namespace trimlab

#pragma once

#include "cuda/kernels/boundary.hpp"
#include "gl/geometry.hpp"
#include "gl/program.hpp"

namespace trimlab {

/// For `LineVertex` records, as `shaders/vertex_inputs.glsl` reads them.
VertexArray lineVertexArray();

/// For drawing such vertices as untrimmed triangles or points. With `culls`, their marks tell which side is hidden.
void useMeshProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, bool culls);

/// For drawing them as the lines of a boundary: dark edges, or in the colours of their faces.
void useLineProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, bool dark);

}  // namespace trimlab

#pragma once

#include "core/mesh/part_mesh.hpp"

namespace trimlab {

/// Drops the triangles that have a vertex twice, and pairs that lie back to back.
void dropFlatTriangles(PartMesh& mesh);

/// Where two edges of a face meet at a sharp angle, a file's loops often cross within its tolerance. That leaves slits,
/// and edges with more than two triangles. This closes slits up to `width` wide, and gives each further pair of
/// triangles on an edge a vertex of its own.
void mendSolid(PartMesh& mesh, double width);

}  // namespace trimlab

// Every technique draws faces. So a triangle mesh and a loose curve each get a face that covers exactly their points.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// A face takes no more; see `meshPieces`.
constexpr int mostTrianglesInAFace = 4096;

/// The mesh as one or more that each fit a face, with equal points joined. Throws an Error if an index is wrong.
std::vector<TriangleMesh> meshPieces(const TriangleMesh& mesh);

/// The face with that mesh. Its surface is a ladder of two rows of control points, in which each bilinear span has
/// two equal corners and so is one triangle. Each strip of triangles has a loop, whose curves are seams but where they
/// lie on the mesh's rim. A mesh that is large enough to be a piece of a larger one shows no rim.
Face withMesh(Face face, TriangleMesh mesh);

/// Adds a face for each loose curve: a surface with no width, whose edge is the curve. They follow the file's faces,
/// and are in no shell.
void addCurveFaces(Model& model);
void removeCurveFaces(Model& model);
bool hasCurveFaces(const Model& model);

}  // namespace trimlab

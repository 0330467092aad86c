#pragma once

#include "core/brep/trim_face.hpp"

namespace trimlab {

/// The edges within which a curve of the face ends.
std::vector<int> edgesToSplit(const TrimmedFace& face, const std::vector<Edge>& edges);

/// Splits each edge where a trim curve ends within it, and the other faces' curves there too. Every curve then runs
/// the whole length of its edge. New edges and vertices follow the others.
void splitEdges(std::span<TrimmedFace> faces, std::vector<Edge>& edges, std::vector<glm::dvec3>& vertices);

}  // namespace trimlab

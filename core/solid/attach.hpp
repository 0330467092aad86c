// Attached edges: when surfaces change, each vertex and edge on them is found again where its faces' surfaces now meet.
#pragma once

#include <functional>

#include "core/solid/draft.hpp"

namespace trimlab {

/// Takes a point of a face to about where the edit takes it. The searches start from there.
using Carry = std::function<glm::dvec3(const glm::dvec3&)>;

struct Reshaping {
  /// For each face that the draft has reshaped.
  std::map<int, Carry> carries;
  /// These are already where the edit wants them.
  std::set<int> pinnedEdges;
  std::set<int> pinnedVertices;
};

/// Moves the draft's vertices and edges, and splits the corners that no longer hold. Throws a Refusal where that cannot
/// be done: a tangent neighbour would be left behind, an edge would vanish, or two surfaces would part.
void attachEdges(Draft& draft, const Reshaping& reshaping);

}  // namespace trimlab

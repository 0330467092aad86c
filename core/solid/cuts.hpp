// Holes with walls. Each function returns what to apply to the scene that the solid was taken from, or throws a
// Refusal.
#pragma once

#include "core/solid/cutter.hpp"
#include "core/solid/draft.hpp"

namespace trimlab {

class OcctSplitter;

/// A cut that goes in and out of faces away from their edges, which is quick enough for every frame of a drag. There is
/// nothing if it meets an edge.
std::optional<ModelChange> cutClearOfEdges(const Solid& solid, const Cutter& cutter);

/// Any cut. OpenCASCADE splits the faces near it, and no other face changes.
ModelChange cutAcrossEdges(const Solid& solid, const Cutter& cutter, OcctSplitter& splitter);

/// The first where it can be done, and otherwise the second.
ModelChange cutSolid(const Solid& solid, const Cutter& cutter, OcctSplitter& splitter);

/// The edges in which the cutter's walls end, one for each of its sides. They run as its sides do.
using Ring = std::vector<int>;

/// Adds a vertex at the start of each curve, and the edges between those.
Ring addRing(Draft& draft, std::vector<SpaceCurve> curves);
/// The loop of the face that a ring is a hole in, or of the cap that it bounds; with `isEntry`, where the walls begin.
EdgeLoop loopBeside(const Ring& ring, bool isEntry);
/// Adds the walls between two rings, and returns their ids.
std::vector<int> addWalls(Draft& draft, const Cutter& cutter, const Ring& entry, const Ring& exit);

}  // namespace trimlab

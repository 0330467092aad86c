// Places a face's traces in the plane, so that they form closed loops whose odd side is the face.
#pragma once

#include "core/brep/trace.hpp"

namespace trimlab {

/// The face is on the left of `loops`, with u to the right and v upwards. Where a loop can only be meant one way, as on
/// an open surface, its direction does not matter. Poles get their stretches of rim, and missing seams are made.
/// With `trustsDirection`, a loop that runs clockwise on a closed surface is a hole in the whole of it.
std::vector<TraceLoop> layOut(const Tracer& tracer, std::vector<TraceLoop> loops, bool trustsDirection);

/// Whether a loop that has been laid out goes right round the surface, and spans more than one turn of it.
bool hasCrookedSeam(const Carrier& carrier, const TraceLoop& loop);

/// Positive if it runs anticlockwise.
double signedAreaOf(const TraceLoop& loop);

}  // namespace trimlab

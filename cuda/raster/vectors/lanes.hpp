// Numbers for several pixels at once. The files of this folder are compiled once for each kind of vector, in a
// namespace of its own: with Highway for the CPU's, and with one lane for the GPU and for a CPU that has none of those.
// Every kind rounds alike, so all draw the same picture.
//
// A source file defines HWY_BASELINE_TARGETS to choose Highway's target, or nothing for one lane. Code that uses lanes
// stands between TRIMLAB_BEGIN_LANES and TRIMLAB_END_LANES, and includes nothing there.
#pragma once

#ifdef HWY_BASELINE_TARGETS
#include "cuda/raster/vectors/highway_lanes.hpp"
#else
#include "cuda/raster/vectors/one_lane.hpp"
#endif

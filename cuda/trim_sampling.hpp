// Where in a pixel the trim test is made, which both rasterisers choose alike.
#pragma once

#include <cstdint>
#include <vector>

namespace trimlab {

struct AntiAliasing;
struct PictureRequest;

/// See `cuda/portable/trim_sampling.inc`.
enum class TrimSampling : std::uint8_t { centre, grid, crowded, search, hardwareSamples };

/// Whether the sampling for this request depends on `Crowding`.
bool heedsCrowding(const PictureRequest& request);

TrimSampling samplingFor(const AntiAliasing& aa, bool isCrowded);

/// See `PlanRequest::trimShare`. Anti-aliasing shows errors that are below the tolerance, and most of all the area of
/// small holes.
double trimShareFor(const AntiAliasing& aa, TrimSampling sampling);

/// Schollmeyer and Froehlich, section 4.4: which of a pixel's 8 x 8 samples a half-plane covers, by the angle of its
/// normal and its distance. See `glsl::HalfPlanes`.
std::vector<std::uint64_t> makeHalfPlaneMasks();

}  // namespace trimlab

#include "cuda/trim_sampling.hpp"

#include <numbers>

#include "cuda/portable/glsl.hpp"
#include "cuda/rasteriser.hpp"

namespace trimlab {

bool heedsCrowding(const PictureRequest& request) {
  return request.aa.kind == AntiAliasing::Kind::coverage && request.hasTrimTest && !request.aa.takesEdgesFromSearch;
}

TrimSampling samplingFor(const AntiAliasing& aa, bool isCrowded) {
  if (aa.kind == AntiAliasing::Kind::msaa)
    return aa.testsOnlyCentres ? TrimSampling::centre : TrimSampling::hardwareSamples;
  if (aa.kind == AntiAliasing::Kind::samples) return TrimSampling::grid;
  if (aa.takesEdgesFromSearch) return TrimSampling::search;
  return isCrowded ? TrimSampling::crowded : TrimSampling::centre;
}

double trimShareFor(const AntiAliasing& aa, TrimSampling sampling) {
  if (sampling == TrimSampling::crowded) return 1.0 / 32;
  if (aa.kind == AntiAliasing::Kind::samples) return 1.0 / aa.samplesAcross;
  return aa.kind == AntiAliasing::Kind::msaa || aa.kind == AntiAliasing::Kind::coverage ? 0.5 : 1;
}

std::vector<std::uint64_t> makeHalfPlaneMasks() {
  constexpr int angles = glsl::HalfPlanes::angles, distances = glsl::HalfPlanes::distances;
  constexpr double farthest = 0.75;
  std::vector<std::uint64_t> masks(angles * distances);
  for (int angle = 0; angle < angles; ++angle) {
    const double radians = 2 * std::numbers::pi * angle / angles;
    const glm::dvec2 inwards(std::cos(radians), std::sin(radians));
    std::uint64_t* row = &masks[angle * distances];
    // Each sample is marked at the first distance that covers it, and stays covered from there on.
    for (int sample = 0; sample < 64; ++sample) {
      const double along = glm::dot(inwards, (glm::dvec2(glm::ivec2(sample % 8, sample / 8)) - 3.5) / 8.0);
      const auto misses = [&](int step) { return along + farthest * ((2.0 * step + 1) / distances - 1) <= 0; };
      row[partitionPoint(0, distances - 1, misses)] |= std::uint64_t{1} << sample;
    }
    for (int step = 1; step < distances; ++step) row[step] |= row[step - 1];
  }
  return masks;
}

}  // namespace trimlab

#pragma once

#include <map>

#include "render/renderer.hpp"

namespace trimlab {

struct Spread {
  double median = 0;
  double p95 = 0;
  double max = 0;
};

/// Of at least one value. The 95th percentile is by nearest rank.
Spread spreadOf(std::vector<double> values);

/// Wall times to a finished picture, and what the last frame used.
struct Measurement {
  /// As they ran: `auto` is resolved, and a surface that trims by itself has its own name as `trim`.
  std::string backend;
  std::string surface;
  std::string trim;
  std::string aa;
  std::string raster;
  /// `none` if kernels drew.
  std::string glRenderer;
  std::int64_t faces = 0;
  std::int64_t triangles = 0;
  std::size_t trimBytes = 0;
  std::size_t trimAllocatedBytes = 0;
  std::size_t gpuBytes = 0;
  int refusedFaces = 0;
  int frames = 0;
  Spread frameMilliseconds;
  /// Medians.
  std::map<std::string, double> stageMilliseconds;
  /// The same by the GPU's own clocks, if the renderer uses them.
  std::map<std::string, double> glMilliseconds;
  std::map<std::string, double> cudaMilliseconds;

  std::string toJson() const;
};

/// Draws `settings.frames` timed frames of `settings.motion` after a warm-up, or one cold frame if that is 0. The
/// renderer is left with the last picture.
Measurement measure(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers = {});

}  // namespace trimlab

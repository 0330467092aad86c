// What `--workload` names.

#pragma once

#include <map>
#include <vector>
#include "render/renderer.hpp"

namespace trimlab {

/// In milliseconds, for each timed frame.
struct Timings {
  using ByStage = std::map<std::string_view, std::vector<double>>;

  std::vector<double> frames;
  ByStage stages;
  ByStage gl;
  ByStage cuda;
  FrameStats last;
};

/// Whether the workload draws, and does not only evaluate.
inline bool drawsFrames(const Settings& settings) {
  return settings.workload == "scene" || settings.workload == "domains";
}

/// The renderer is left with a picture. `--motion=edit` changes a copy of the scene.
Timings runWorkload(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers);

}  // namespace trimlab

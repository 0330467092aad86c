#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "core/support/stopwatch.hpp"

namespace trimlab {

struct FrameStats {
  std::int64_t triangles = 0;
  /// What the trim test reads.
  std::size_t trimBytes = 0;
  /// What is held for that, with spare room and working memory.
  std::size_t trimAllocatedBytes = 0;
  /// All buffers and images.
  std::size_t gpuBytes = 0;
  /// The anti-aliasing that ran.
  std::string aa;
  /// Faces in view that a peer could not draw.
  int refusedFaces = 0;
  StageClock clock;
  /// On a GPU, the milliseconds of each step by OpenGL's timers and by CUDA's events.
  std::map<std::string_view, double> glMilliseconds;
  std::map<std::string_view, double> cudaMilliseconds;
};

}  // namespace trimlab

#pragma once

#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/silhouettes.hpp"

namespace trimlab {

/// Runs the kernels that list the pixels along a plan's lines.
class EdgePixels {
 public:
  explicit EdgePixels(Backend& backend) : work_(backend) {}

  /// `silhouettes` may be null. With `dark`, the boundary is as wide as a dark edge.
  void find(const Planner& plan, const Silhouettes* silhouettes, bool dark);
  const Output<EdgePixel>& pixels() const { return pixels_; }
  int count() const { return pixelCount_.value(); }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Tally lineCount_{work_, "boundary lines"};
  Scratch<int> offsets_{lineCount_};
  Tally pixelCount_{work_, "edge pixels"};
  Output<EdgePixel> pixels_{pixelCount_};
};

}  // namespace trimlab

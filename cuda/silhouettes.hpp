#pragma once

#include "cuda/kernels/silhouettes.hpp"
#include "cuda/planner.hpp"

namespace trimlab {

/// Runs the kernels that find the silhouettes of a plan's tiles. They are not trimmed.
class Silhouettes {
 public:
  explicit Silhouettes(Backend& backend) : work_(backend) {}

  /// `known` may give the cosine between the normal and the way to the eye at each point of the grids.
  void find(const Planner& planner, DeviceSpan<const float> known = {});
  /// Two for each line.
  DeviceSpan<const LineVertex> vertices() const { return vertices_.span(); }
  int lineCount() const { return vertexCount_.value() / 2; }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Tally gridRows_{work_, "grid rows"};
  Tally gridPoints_{work_, "vertices"};
  Scratch<float> facings_{gridPoints_};
  Scratch<int> strides_{gridPoints_};
  Scratch<int> offsets_{gridPoints_};
  Tally vertexCount_{work_, "silhouette points"};
  Scratch<LineVertex> vertices_{vertexCount_};
};

}  // namespace trimlab

#pragma once

#include "cuda/kernels/silhouettes.hpp"
#include "cuda/planner.hpp"

namespace trimlab {

/// Runs the kernels that find the silhouettes of a plan's tiles. They are not trimmed.
class Silhouettes {
 public:
  explicit Silhouettes(Backend& backend) : work_(backend) {}

  void find(const Planner& planner);
  /// Two for each line.
  const Output<LineVertex>& vertices() const { return vertices_; }
  int lineCount() const { return vertexCount_.value() / 2; }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Tally gridPoints_{work_, "vertices"};
  Scratch<float> facings_{gridPoints_};
  Scratch<int> strides_{gridPoints_};
  Scratch<int> offsets_{gridPoints_};
  Tally vertexCount_{work_, "silhouette points"};
  Output<LineVertex> vertices_{vertexCount_};
};

}  // namespace trimlab

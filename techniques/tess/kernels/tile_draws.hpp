#pragma once

#include "cuda/planner.hpp"
#include "techniques/tess/kernels/write_draws.hpp"

namespace trimlab::techniques::tess {

/// Batches the tiles of a plan into the draws of an indirect multi-draw, so that the host need not read their levels.
class TileDraws {
 public:
  explicit TileDraws(Backend& backend) : work_(backend) {}

  /// Each draw yields about that many vertices. The host knows every count, so it does not wait for the kernel.
  void write(const Planner& plan, int verticesEach);

  /// The draws of the complete tiles come first.
  const Output<DrawCommand>& draws() const { return draws_; }
  int completeCount() const { return completeCount_; }
  int count() const { return count_.value(); }
  const Workspace& workspace() const { return work_; }

 private:
  Workspace work_;
  Counter count_{work_, "draws"};
  Output<DrawCommand> draws_{count_};
  int completeCount_ = 0;
};

}  // namespace trimlab::techniques::tess

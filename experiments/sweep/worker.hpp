#pragma once

#include <memory>
#include "experiments/copies.hpp"
#include "experiments/sweep/folder.hpp"

namespace trimlab {

/// Measures runs. It needs a current context, and keeps the last model from one run to the next.
class SweepWorker {
 public:
  SweepWorker(const Sweep& sweep, SweepFolder folder, bool strict)
      : sweep_(sweep), folder_(std::move(folder)), strict_(strict) {}

  static Machine describeMachine();
  /// One repeat. The `first` also has the errors, and stores the picture. Throws an Error if the run fails.
  Trial measureOnce(const Run& run, bool first);

 private:
  const Scene& sceneFor(const Run& run);

  const Sweep& sweep_;
  SweepFolder folder_;
  bool strict_;
  Bench bench_;
  std::string source_;
  std::unique_ptr<Scene> loaded_;
  SceneCopies copies_;
};

}  // namespace trimlab

#pragma once

#include <memory>
#include "experiments/copies.hpp"
#include "experiments/sweep/folder.hpp"

namespace trimlab {

/// Measures runs. It keeps the last model from one run to the next.
class SweepWorker {
 public:
  SweepWorker(const Sweep& sweep, SweepFolder folder, bool strict);

  Machine describeMachine() const;
  /// One repeat. The `first` also has the errors, and stores the picture. Throws an Error if the run fails.
  Trial measureOnce(const Run& run, bool first);

 private:
  const Scene& sceneFor(const Run& run);

  const Sweep& sweep_;
  SweepFolder folder_;
  bool strict_;
  /// What stands in for `auto` in every run, and the context if some run needs one.
  std::string raster_;
  std::shared_ptr<HeadlessContext> context_;
  Bench bench_;
  std::string source_;
  std::unique_ptr<Scene> loaded_;
  SceneCopies copies_;
};

}  // namespace trimlab

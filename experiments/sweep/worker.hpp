#pragma once

#include <memory>
#include "experiments/copies.hpp"
#include "experiments/sweep/folder.hpp"
#include "gl/context.hpp"
#include "render/renderer.hpp"

namespace trimlab {

/// Measures runs. It has the context, and keeps the last model and its references from one run to the next.
class SweepWorker {
 public:
  SweepWorker(const Sweep& sweep, SweepFolder folder, bool strict);

  static Machine describeMachine();
  /// One repeat. The `first` also has the errors, and stores the picture. Throws an Error if the run fails.
  RunResult measureOnce(const Run& run, bool first);

 private:
  const Scene& sceneFor(const Run& run);
  void judge(const Run& run, const Scene& scene, Figures& facts);

  const Sweep& sweep_;
  SweepFolder folder_;
  bool strict_;
  Renderer renderer_;
  std::string source_;
  std::unique_ptr<Scene> loaded_;
  SceneCopies copies_;
  /// What the two references were made for.
  Settings referenceSettings_;
  Revision referenceRevision_ = 0;
  Picture exact_;
  Picture smooth_;
};

}  // namespace trimlab

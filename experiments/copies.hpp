#pragma once

#include <memory>

#include "core/scene/scene.hpp"

namespace trimlab {

/// Applies the setting `copies`, and keeps the last result so that what was built for it stays good.
class SceneCopies {
 public:
  /// It lasts until the next call, or for one copy as long as the scene.
  const Scene& of(const Scene& scene, int copies) {
    if (const std::pair wanted(scene.revision(), copies); copies > 1 && (!copied_ || madeFor_ != wanted)) {
      copied_.reset();
      copied_ = std::make_unique<Scene>(scene.copied(copies));
      madeFor_ = wanted;
    }
    return copies > 1 ? *copied_ : scene;
  }
  const Scene& of(const Scene&& scene, int copies) = delete;

 private:
  std::unique_ptr<Scene> copied_;
  std::pair<Revision, int> madeFor_;
};

}  // namespace trimlab

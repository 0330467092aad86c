// The cut of a plane through each closed body, as a flat face whose loops are where the plane meets the true surfaces.
// Since a cap is a face like any other, every technique and both rasterisers draw it.
#pragma once

#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Remembers which bodies are closed, until their faces change.
class CapMaker {
 public:
  /// A cap for each closed body that is cut and wholly shown. `section` is as `Camera` has it.
  ///
  /// A plane that lies on a face or along an edge counts as a hair further into what is cut away. So a body that ends
  /// at the plane keeps its own face there, and gets no cap.
  std::vector<Cap> make(const Scene& scene, const glm::dvec4& section, double tolerance);

 private:
  struct KnownBody {
    std::vector<int> faces;
    Box3 bounds;
    /// Unknown until it is first cut.
    std::optional<bool> isClosed;
  };

  void follow(const Scene& scene);

  FaceTracker tracker_;
  /// For each part.
  std::vector<std::vector<KnownBody>> bodies_;
};

/// How near the caps have to be to the true cut, so that this view shows no difference. It takes only a few values.
double capToleranceFor(const View& view, const Box3& bounds);

}  // namespace trimlab

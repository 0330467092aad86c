#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// What pixels need to know of each placement beside its colour, for both rasterisers; `cuda/portable/looks.inc` reads
/// it.
///
/// For the analyses it has each curved face as polynomials in powers of (u, v). Those are found in double precision, so
/// floats then give two derivatives with no cancellation, at any zoom.
class LookTable {
 public:
  /// `setbacks` has one for each placement, or is empty if all are 0.
  void update(const Scene& scene, const std::vector<float>& setbacks, bool hasSurfaces);

  /// Empty if no pixel reads it.
  const std::vector<glm::uvec4>& texels() const { return texels_; }
  bool hasSetbacks() const { return hasSetbacks_; }
  /// Changes with the texels, and is never the same for two tables that have any.
  std::uint64_t serial() const { return serial_; }

 private:
  void addSurfaces(const Scene& scene);

  FaceTracker tracker_;
  std::vector<std::vector<glm::uvec4>> surfaces_;
  std::vector<glm::uvec4> texels_;
  bool hasSetbacks_ = false;
  std::uint64_t serial_ = 0;
};

}  // namespace trimlab

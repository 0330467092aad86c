#pragma once

#include "techniques/texture/curve_fans.hpp"

namespace trimlab::techniques::texture {

/// Three vertices for each triangle: a position in texels, and the plane.
using FanVertices = std::vector<glm::vec3>;

/// The bit planes of an atlas, where a rasteriser can read them.
class AtlasCanvas {
 public:
  /// The longest side that it can have.
  virtual int mostSide() const = 0;
  /// Drops the contents. Throws an Error if the side is too long.
  virtual void resize(int side) = 0;
  /// Clears the texels under `cleared`, and then toggles those under each triangle of the others.
  virtual void draw(const FanVertices& cleared, const FanVertices& toggled, const CurveFans& curves) = 0;
  /// Its memory beside the planes.
  virtual std::size_t workingBytes() const = 0;

 protected:
  ~AtlasCanvas() = default;
};

}  // namespace trimlab::techniques::texture

// Geiger, sections 3.3.1 and 3.4.1: the host only chooses parameters, and the vertex shader evaluates the curves there.
#pragma once

#include "core/compile/monotone_loops.hpp"
#include "techniques/texture/atlas_packer.hpp"

namespace trimlab::techniques::texture {

/// What `curves.vert` takes.
struct CurveVertex {
  float t;
  int firstPoint;
  int degree;
};

/// One triangle fan for each loop.
struct CurveFans {
  /// The weighted position in the atlas, the weight, and the plane.
  std::vector<glm::vec4> points;
  std::vector<CurveVertex> vertices;
  /// The first vertex of each fan, and its number of vertices.
  std::vector<int> firsts;
  std::vector<int> counts;

  void append(const CurveFans& other);
};

/// The fans of a `window` of the domain that fills a slot. Their sides are within `errorTexels` of the loops.
CurveFans curveFansOf(const MonotoneLoops& loops, const Box2& window, const AtlasSlot& slot, double errorTexels);

}  // namespace trimlab::techniques::texture

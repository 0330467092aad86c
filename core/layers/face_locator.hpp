// From a point that a rasteriser drew back to the face's domain. The point lies within the tolerance of the surface, so
// the nearest point of the surface is the one that it stands for.
#pragma once

#include <mutex>

#include "core/compile/compiled_face.hpp"
#include "core/math/box_tree.hpp"
#include "core/raycast/winding.hpp"

namespace trimlab {

/// A place in a domain, with the surface there.
struct SurfaceSpot {
  glm::dvec2 uv{0};
  SurfacePoint point{};
  /// How far it is from where its neighbour's tangent plane led. One more such step is going to need about the same.
  glm::dvec2 bend{0};
};

/// The way back from space to the domain of a face that is one affine map.
struct FlatChart {
  SurfaceSpot middle;
  glm::dmat3x2 uvFromOffset;
  Box2 domain;
};

/// All is in the space of the face's part. Many threads may search at once.
class FaceLocator {
 public:
  /// What one search may take for granted.
  struct Leeway {
    /// The point is as a rule no further than this from the face.
    double reach;
    /// A step along the surface that is shorter than this is not worth taking.
    double precision;
  };

  /// The face must outlive it, unchanged, and have something to draw.
  FaceLocator(const Face& face, const CompiledFace& compiled);

  /// The spot that is nearest to `target`. Where the surface passes there more than once, it is one within the loops.
  /// `neighbour` is null, or the answer for a point nearby, which saves the search through the patches.
  SurfaceSpot locate(const glm::dvec3& target, const Leeway& leeway, const SurfaceSpot* neighbour) const;
  const std::optional<FlatChart>& flatChart() const { return flat_; }
  /// The nearest spot that is reached downhill from `start`.
  SurfaceSpot follow(const SurfaceSpot& start, const glm::dvec3& target, const Leeway& leeway) const;
  /// A unit vector, or zero where the surface has no area.
  glm::dvec3 outwardNormalAt(const SurfaceSpot& spot) const;
  bool isWithinLoops(const glm::dvec2& uv) const;

 private:
  struct Descent {
    SurfaceSpot spot;
    double distance = 1e300;
    /// It ended square below the target, and not against the side of its box.
    bool isSquare = false;
  };
  struct Search {
    glm::dvec3 target;
    Leeway leeway;
    /// The best so far, and the best that is within the loops.
    Descent nearest;
    Descent nearestWithin;
  };

  SurfaceSpot spotAt(const glm::dvec2& uv) const { return {uv, surface_.evaluate(uv)}; }
  Descent descend(const SurfaceSpot& start, const glm::dvec3& target, const Box2& box, double precision) const;
  void consider(const Descent& found, Search& search) const;
  void searchCell(const Box2& cell, const DerivativeBounds& bounds, Search& search, int halvings) const;
  void searchPatches(Search& search) const;

  const Face& face_;
  SurfaceView surface_;
  const CompiledFace& compiled_;
  Box2 domain_;
  double outwards_;
  std::optional<FlatChart> flat_;
  glm::dvec3 flatNormal_{0};
  /// The other faces have this.
  BoxTree patchBoxes_{{}};
  /// It is made when the face's map first cannot decide.
  mutable WindingTest loops_;
  mutable std::once_flag makesLoops_;
};

}  // namespace trimlab

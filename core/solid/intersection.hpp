// The curve in which two surfaces meet, found from a rough idea of where it runs.
#pragma once

#include "core/solid/solid.hpp"

namespace trimlab {

class Intersection {
 public:
  /// A point counts as on a surface if it is within `tolerance`. Where the surfaces are `tangent` all along, they do
  /// not say where the curve runs, so it stays where it was guessed to.
  Intersection(const ImplicitSurface& first, const ImplicitSurface& second, double tolerance, bool tangent = false)
      : surfaces_{&first, &second}, tolerance_(tolerance), isTangent_(tangent) {}

  /// How far from either surface the points are, at most. They follow each other closely.
  double missOf(const std::vector<glm::dvec3>& points) const;
  /// The curve near the guesses, which run along it closely enough to follow its turns. The first and the last are its
  /// ends. It is a line, a circle or an ellipse wherever it truly is one. There is nothing if the surfaces do not meet
  /// all along.
  std::optional<SpaceCurve> curveNear(const std::vector<glm::dvec3>& guesses) const;

 private:
  struct Anchor {
    glm::dvec3 point;
    std::array<std::optional<glm::dvec2>, 2> hints;
    double miss = 0;
  };

  Anchor meet(Anchor start, const glm::dvec3& along) const;
  std::vector<Anchor> anchorsNear(const std::vector<glm::dvec3>& guesses) const;
  std::optional<SpaceCurve> exactCurveThrough(const std::vector<glm::dvec3>& points) const;
  SpaceCurve fitThrough(const std::vector<Anchor>& anchors) const;

  std::array<const ImplicitSurface*, 2> surfaces_;
  double tolerance_;
  bool isTangent_;
};

}  // namespace trimlab

// Subdividable linear efficient function enclosures: two piecewise linear functions that sandwich a polynomial. Wu and
// Peters, "Correct resolution rendering of trimmed spline surfaces", take their tessellation levels from the width of
// the sandwich, after Yeo, Bin and Peters.
//
// A polynomial is the line through its ends, plus each second difference of its coefficients times a fixed convex
// function. Those functions are enclosed once, in a table for each degree.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/math/box.hpp"

namespace trimlab {

constexpr int slefeSegments = 3;
constexpr int slefeBreaks = slefeSegments + 1;

/// The values of the two enclosing functions at 0, 1/3, 2/3 and 1.
struct Slefe {
  glm::dvec4 lower{0};
  glm::dvec4 upper{0};
};

/// For each inner coefficient, the enclosure of the polynomial that is zero at both ends, and whose second differences
/// are 1 there and 0 elsewhere.
const std::vector<Slefe>& slefeTable(int degree);

/// Of a polynomial with those Bernstein coefficients.
Slefe slefeOf(std::span<const double> coefficients);

/// Of a polynomial over the unit square, with its coefficients along u first: one along u for each break along v.
std::array<Slefe, slefeBreaks> slefeOf(std::span<const double> coefficients, int degreeU);

/// What a rational Bézier patch comes to at one of its 4 × 4 break points.
struct SlefeBox {
  Box3 box;
  double weight;
};
using SlefeBoxes = std::array<std::array<SlefeBox, slefeBreaks>, slefeBreaks>;

/// Indexed by v and then by u. Each ninth of the patch lies in the convex hull of the boxes at its corners. A curve is
/// a patch with one row of points. There are none if the enclosure of the weight reaches zero.
std::optional<SlefeBoxes> slefeBoxesOf(std::span<const glm::dvec4> points, int degreeU);

}  // namespace trimlab

#include <gtest/gtest.h>

#include "core/compile/slefe_widths.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

/// The piecewise linear function with those values at the breaks.
double alongBreaks(const glm::dvec4& values, double t) {
  const int segment = std::min(static_cast<int>(t * slefeSegments), slefeSegments - 1);
  return between(values[segment], values[segment + 1], t * slefeSegments - segment);
}

Surface randomBezier(Random& random, int degreeU, int degreeV, double heaviest) {
  Surface bezier{{KnotVector::bezier(degreeU), KnotVector::bezier(degreeV)}, {}};
  for (int point = 0; point < (degreeU + 1) * (degreeV + 1); ++point)
    bezier.points.emplace_back(random.real(-9, 9), random.real(-9, 9), random.real(-9, 9), random.real(1, heaviest));
  return bezier;
}

TEST(Slefe, TheTableOfAParabolaIsItsChordsAndTheirParallelTangents) {
  // The function is t (t - 1), and a chord of a third of it sags by 1 / 36.
  const Slefe& slefe = slefeTable(2).at(0);
  for (int i = 0; i < slefeBreaks; ++i) {
    EXPECT_NEAR(slefe.upper[i], i / 3.0 * (i / 3.0 - 1), 1e-15);
    EXPECT_NEAR(slefe.lower[i], slefe.upper[i] - 1.0 / 36, 1e-12);
  }
}

TEST(Slefe, EachEntryOfATableTouchesItsFunctionInEverySegment) {
  for (const int degree : {3, 4, 9, 30}) {
    for (int kink = 1; kink < degree; ++kink) {
      std::vector<glm::dvec3> points;
      for (int i = 0; i <= degree; ++i)
        points.emplace_back(std::max(i - kink, 0) - 1.0 * i * (degree - kink) / degree, 0, 1);
      for (int segment = 0; segment < slefeSegments; ++segment) {
        double least = 1;
        for (int step = 0; step <= 1000; ++step) {
          const double t = (segment + step / 1000.0) / slefeSegments;
          least = std::min(
              least, bezierPoint(points.data(), degree, t).x - alongBreaks(slefeTable(degree)[kink - 1].lower, t));
        }
        EXPECT_NEAR(least, 1e-5, 1e-5 + 1e-9) << degree << ", " << kink << ", " << segment;
      }
    }
  }
}

TEST(Slefe, EnclosesPolynomialsOfAnyDegree) {
  for (const int degree : {1, 2, 3, 4, 5, 8, 17, 100}) {
    Random random(degree);
    for (int trial = 0; trial < 6; ++trial) {
      const Surface bezier = randomBezier(random, degree, 1 + trial, 1);
      std::vector<double> heights;
      heights.reserve(bezier.points.size());
      for (const glm::dvec4& point : bezier.points) heights.push_back(point.z);
      const std::array<Slefe, slefeBreaks> rows = slefeOf(heights, degree);
      for (int sample = 0; sample < 300; ++sample) {
        const glm::dvec2 uv = random.pointIn({{0, 0}, {1, 1}});
        Slefe column;
        for (int j = 0; j < slefeBreaks; ++j) {
          column.lower[j] = alongBreaks(rows[j].lower, uv.x);
          column.upper[j] = alongBreaks(rows[j].upper, uv.x);
        }
        ASSERT_GE(bezier.at(uv).z, alongBreaks(column.lower, uv.y) - 1e-7) << degree;
        ASSERT_LE(bezier.at(uv).z, alongBreaks(column.upper, uv.y) + 1e-7) << degree;
      }
    }
  }
}

TEST(Slefe, EachNinthOfARationalPatchLiesInTheHullOfItsFourBoxes) {
  int enclosed = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Surface bezier = randomBezier(random, 1 + seed % 5, 1 + seed % 3, 2.5);
    const std::optional<SlefeBoxes> boxes = slefeBoxesOf(bezier.points, bezier.knots[0].degree);
    if (!boxes) continue;
    ++enclosed;
    for (int sample = 0; sample < 400; ++sample) {
      const glm::dvec2 uv = random.pointIn({{0, 0}, {1, 1}});
      const glm::ivec2 cell = glm::min(glm::ivec2(uv * 3.0), 2);
      // A point is in a convex hull if it reaches no further in any direction.
      const glm::dvec3 way(random.real(-1, 1), random.real(-1, 1), random.real(-1, 1));
      double furthest = -1e300;
      for (int corner = 0; corner < 4; ++corner) {
        const Box3& box = (*boxes)[cell.y + corner / 2][cell.x + corner % 2].box;
        furthest = std::max(furthest, glm::dot(way, box.centre()) + glm::dot(glm::abs(way), box.size()) / 2);
      }
      ASSERT_LE(glm::dot(way, bezier.at(uv)), furthest + 1e-9) << seed;
    }
  }
  EXPECT_GT(enclosed, 50);
}

TEST(Slefe, APlaneHasNoWidthAndACircleAboutItsSag) {
  const Face face = faceWith({ellipseLoop({0.5, 0.5}, {0.4, 0.4})}, false);
  const CompiledFace compiled = compileFace(face);
  const SlefeWidths widths = measureSlefes(face.surface, compiled);
  EXPECT_LT(glm::length(widths.patches.at(0).width), 1e-12);
  for (const TrimPiece& piece : widths.pieces) {
    const glm::dvec2 middle = (compiled.loops.at(piece, 1.0 / 3) + compiled.loops.at(piece, 2.0 / 3)) / 2.0;
    const double sag = 0.4 - glm::distance(middle, glm::dvec2(0.5));
    EXPECT_GT(glm::length(piece.bend) / 72, sag);
    EXPECT_LT(glm::length(piece.bend) / 72, 2.5 * sag);
  }
}

}  // namespace
}  // namespace trimlab

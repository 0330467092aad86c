#include <gmock/gmock.h>

#include <numbers>
#include <numeric>

#include "core/demo/demos.hpp"
#include "core/nurbs/fit.hpp"
#include "core/nurbs/paths.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class NurbsProperty : public testing::TestWithParam<int> {
 protected:
  Random random{GetParam()};
  int degree = GetParam();
  Surface surface = random.surface(degree, 1 + degree % 4, true);
};

TEST_P(NurbsProperty, BasisFunctionsSumToOneAndTheirSlopesToZero) {
  const KnotsView knots = surface.knots[0].view();
  for (const double t : {knots.start(), random.real(knots.start(), knots.end()), knots.end()}) {
    BasisRow values{}, slopes{};
    basisWithSlopes(knots, degree, knots.spanFrom(t), t, values.data(), slopes.data());
    EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0), 1, 1e-13);
    EXPECT_NEAR(std::accumulate(slopes.begin(), slopes.end(), 0.0), 0, 1e-10);
    EXPECT_GE(*std::min_element(values.begin(), values.end()), 0);
  }
}

TEST_P(NurbsProperty, InsertingAKnotOrCuttingMovesNoPoint) {
  const Box2 part = Box2::around(random.pointIn(surface.domain()), random.pointIn(surface.domain()));
  const Surface inserted = surface.withKnot(0, part.min.x).withKnot(1, part.max.y);
  const Surface cut = surface.cut(part);
  EXPECT_EQ(inserted.count(0), surface.count(0) + 1);
  for (int sample = 0; sample < 20; ++sample) {
    const glm::dvec2 uv = random.pointIn(part);
    EXPECT_LT(glm::distance(inserted.at(uv), surface.at(uv)), 1e-10);
    EXPECT_LT(glm::distance(cut.at(uv), surface.at(uv)), 1e-10);
  }
}

TEST_P(NurbsProperty, BezierPatchesAreTheSurface) {
  double area = 0;
  for (const Surface& patch : surface.bezierPatches()) {
    const glm::dvec2 uv = random.pointIn(patch.domain());
    EXPECT_EQ(patch.count(0), degree + 1);
    EXPECT_LT(glm::distance(patch.at(uv), surface.at(uv)), 1e-10);
    area += patch.domain().size().x * patch.domain().size().y;
  }
  EXPECT_NEAR(area, surface.domain().size().x * surface.domain().size().y, 1e-12);
}

/// De Boor's algorithm in extended precision, which shares nothing with the basis functions under test.
using LongPoint = glm::vec<4, long double>;
LongPoint deBoor(const KnotVector& knots, std::vector<LongPoint> points, long double t) {
  int span = knots.degree;
  while (span + 1 < knots.pointCount() && knots.values[span + 1] <= t) ++span;
  for (int round = 1; round <= knots.degree; ++round) {
    for (int i = span; i >= span - knots.degree + round; --i) {
      const long double left = knots.values[i];
      const long double share = (t - left) / (knots.values[i + knots.degree + 1 - round] - left);
      points[i] = (1 - share) * points[i - 1] + share * points[i];
    }
  }
  return points[span];
}

glm::vec<3, long double> deBoor(const Surface& surface, long double u, long double v) {
  std::vector<LongPoint> column(surface.count(1));
  for (int j = 0; j < surface.count(1); ++j) {
    std::vector<LongPoint> row(surface.count(0));
    for (int i = 0; i < surface.count(0); ++i) row[i] = weighted(surface.point(i, j));
    column[j] = deBoor(surface.knots[0], row, u);
  }
  const LongPoint point = deBoor(surface.knots[1], column, v);
  return point / point.w;
}

TEST_P(NurbsProperty, AgreesWithExtendedPrecisionDeBoor) {
  constexpr long double step = 1e-8L;
  const double allowed = 1e-9 * surface.controlBounds().diagonal();
  for (int sample = 0; sample < 10; ++sample) {
    const glm::dvec2 uv = random.pointIn(surface.domain());
    const glm::dvec3 slope = (deBoor(surface, uv.x + step, uv.y) - deBoor(surface, uv.x - step, uv.y)) / (2 * step);
    EXPECT_LT(glm::distance(surface.at(uv), glm::dvec3(deBoor(surface, uv.x, uv.y))), allowed);
    EXPECT_LT(glm::distance(surface.derivative(uv, 1, 0), slope), allowed);
  }
}

TEST_P(NurbsProperty, APeriodicCurveClosesSmoothlyAndReverses) {
  std::vector<glm::dvec3> points(degree + 3);
  for (glm::dvec3& point : points) point = {random.pointIn({{0, 0}, {1, 1}}), random.real(0.5, 2)};
  const Curve2 curve = Curve2::periodic(degree, points);
  for (int order = 0; order < std::min(degree, 3); ++order) {
    EXPECT_LT(glm::distance(curve.derivatives(0, order).back(), curve.derivatives(1, order).back()), 1e-8);
  }
  EXPECT_LT(glm::distance(curve.reversed().at(-0.3), curve.at(0.3)), 1e-12);
  const glm::dvec2 difference = (curve.at(0.31 + 1e-6) - curve.at(0.31 - 1e-6)) / 2e-6;
  EXPECT_LT(glm::distance(curve.derivatives(0.31, 1)[1], difference), 1e-6);
}

INSTANTIATE_TEST_SUITE_P(Degrees, NurbsProperty, testing::Values(1, 2, 3, 4, 7, 12, 25, 26, 60, 100));

TEST(Nurbs, AnArcParameterFindsTheAngle) {
  const ArcParameter parameter{-1, 7};
  const Curve2 arc = Curve2::arc({0, 0}, {1, 0}, {0, 1}, parameter.from, parameter.to);
  for (int step = 0; step <= 80; ++step) {
    const double angle = step / 10.0 - 1;
    EXPECT_LT(glm::distance(arc.at(parameter(angle)), {std::cos(angle), std::sin(angle)}), 1e-14);
  }
}

TEST(Nurbs, NormalsAreSoundAtPoles) {
  const Surface sphere = makeDemo("demo:sphere").faces[0].surface;
  for (const double u : {0.0, 1.0, 4.0}) {
    EXPECT_NEAR(sphere.normal({u, sphere.domain().max.y}).z, 1, 1e-9);
    EXPECT_NEAR(sphere.normal({u, sphere.domain().min.y}).z, -1, 1e-9);
  }
}

TEST(Nurbs, AFitMeetsItsToleranceAtTheLowestDegree) {
  const auto within = [](const glm::dvec2& a, const glm::dvec2& b) { return glm::distance(a, b) < 1e-8; };
  EXPECT_EQ(fitCurve([](double t) { return glm::dvec2(t, t * t * t); }, {0, 2}, within).knots.degree, 3);
  const auto spiral = [](double t) { return t * glm::dvec2(std::cos(t), std::sin(t)); };
  const Curve2 fit = fitCurve(spiral, {0, 9}, within);
  for (int step = 0; step <= 900; ++step) EXPECT_LT(glm::distance(fit.at(step / 100.0), spiral(step / 100.0)), 2e-8);
}

TEST(Nurbs, ARepeatedSurfaceKeepsItsShapeWhenItsEndWeightsDiffer) {
  Curve3 drop = Curve3::arc({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, 0, 2 * std::numbers::pi);
  drop.points.back().w = 3;
  const Surface wall = Surface::extrusion(drop, {0, 0, 1}, 0, 1);
  const double period = drop.knots.end();
  const Surface longer = wall.repeated(0, -period, 2 * period);
  for (const int turn : {-1, 0, 1})
    for (int step = 0; step <= 40; ++step) {
      const double u = period * step / 40;
      EXPECT_LT(glm::distance(longer.at({u + turn * period, 0.5}), wall.at({u, 0.5})), 1e-13) << turn << " " << u;
    }
}

TEST(Nurbs, AnArcStaysRoundWhenItsEndWeightsAreMadeEqual) {
  const Curve3 circle = Curve3::arc({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, 0, 2 * std::numbers::pi);
  const Curve3 uneven = circle.cut(1, circle.knots.end());
  ASSERT_GT(std::abs(uneven.points.front().w - uneven.points.back().w), 1e-3);
  const Curve3 even = withEqualEndWeights(uneven);
  EXPECT_NEAR(even.points.front().w, even.points.back().w, 1e-15);
  EXPECT_LT(glm::distance(even.endPoint(), uneven.endPoint()), 1e-14);
  for (int step = 0; step <= 200; ++step) EXPECT_NEAR(glm::length(even.at(step / 200.0)), 1, 1e-14) << step;
}

TEST(Nurbs, FaultsAreNamedByField) {
  const auto faultOf = [](const auto& damage) {
    Face face = makeDemo("demo:plate").faces[0];
    damage(face);
    return errorOf([&] { face.validate(); });
  };
  EXPECT_THAT(faultOf([](Face& face) { face.surface.points[3].w = 0; }), HasSubstr("weight"));
  EXPECT_THAT(faultOf([](Face& face) { face.surface.knots[1].values[5] = -1; }), HasSubstr("along v: knot 5"));
  EXPECT_THAT(faultOf([](Face& face) { face.loops[2][0].curve.points.pop_back(); }), HasSubstr("loop 2, curve 0"));
  EXPECT_THAT(faultOf([](Face& face) { face.surface.knots[0].degree = 101; }), HasSubstr("degree 101"));
}

}  // namespace
}  // namespace trimlab

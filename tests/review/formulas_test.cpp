// Measures against formulas.
#include <gmock/gmock.h>

#include <glm/gtc/matrix_transform.hpp>
#include <numbers>

#include "core/io/load.hpp"
#include "core/measure/distance.hpp"
#include "core/measure/joints.hpp"
#include "core/measure/properties.hpp"
#include "core/solid/rays.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/primitives.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

constexpr double pi = std::numbers::pi;

/// To 1e-9 of the value, or of 1 if that is more.
MATCHER_P(IsExactly, wanted, "") {
  const double found = std::optional<double>(arg).value_or(1e300);
  *result_listener << "which is off by " << found - wanted;
  return std::abs(found - wanted) <= 1e-9 * std::max(std::abs(1.0 * wanted), 1.0);
}

/// The solids are turned and moved together, so that nothing lies along an axis. Points are given as before that.
class Formulas : public testing::Test {
 protected:
  void place(std::vector<Model> models) {
    for (Model& model : models) model = movedBy(std::move(model), pose);
    scene = sceneOf(std::move(models));
  }
  glm::dvec3 at(const glm::dvec3& point) const { return transformPoint(pose, point); }
  double offBy(const std::optional<glm::dvec3>& found, const glm::dvec3& point) const {
    return glm::distance(found.value_or(glm::dvec3(1e100)), at(point));
  }
  double offAxis(const std::optional<glm::dvec3>& found, const glm::dvec3& axis) const {
    return found ? glm::length(glm::cross(*found, glm::dmat3(pose) * axis)) : 1;
  }

  /// The first that a ray meets.
  Feature face(const glm::dvec3& from, const glm::dvec3& direction) const {
    const std::optional<SceneHit> hit = pickInScene(scene, at(from), glm::dmat3(pose) * direction);
    if (!hit) throw std::runtime_error("the ray meets nothing");
    return {Feature::Kind::face, hit->placement, hit->point, {}, hit->uv};
  }
  /// That of a face's edges which passes nearest to a point.
  Feature edge(const Feature& of, const glm::dvec3& near) const {
    std::vector<Feature> edges;
    for (const SpaceCurve& curve : edgesOf(scene, of.placement))
      edges.push_back({Feature::Kind::edge, of.placement, at(near), curve});
    return std::ranges::min(edges, {}, [&](const Feature& each) { return distance(each, vertex(near)); });
  }
  Feature vertex(const glm::dvec3& point) const { return {.point = at(point)}; }
  static Feature part(int instance) { return {Feature::Kind::part, {0, instance}}; }

  Properties of(const Feature& feature) const { return propertiesOf(scene, feature); }
  double distance(const Feature& a, const Feature& b) const { return leastDistance(scene, a, b).length(); }
  double wallAt(const Feature& each) const {
    return glm::distance(farSideOfWall(scene, each).value_or(glm::dvec3(1e100)), each.point);
  }

  glm::dmat4 pose = glm::rotate(glm::translate(glm::dmat4(1), {31, -17, 250}), 0.7, glm::dvec3(1, 2, 3));
  Scene scene{Model()};
};

TEST_F(Formulas, OfATube) {
  place({tubeModel(12, 5, 30)});
  const Feature outside = face({50, 7, 9}, {-1, 0, 0}), bore = face({0, 0, 9}, {1, 2, 0}),
                top = face({8, 1, 50}, {0, 0, -1});
  EXPECT_EQ(of(bore).shape, "cylinder");
  EXPECT_THAT(of(bore).radius, IsExactly(5));
  EXPECT_THAT(of(bore).area, IsExactly(2 * pi * 5 * 30));
  EXPECT_THAT(offAxis(of(bore).axis, {0, 0, 1}), IsExactly(0));
  EXPECT_THAT(offBy(of(bore).centre, {0, 0, 15}), IsExactly(0));
  EXPECT_THAT(of(top).area, IsExactly(pi * (144 - 25)));
  const Properties rim = of(edge(top, {0, 12, 30}));
  EXPECT_EQ(rim.shape, "circle");
  EXPECT_THAT(rim.length, IsExactly(24 * pi));
  EXPECT_THAT(rim.radius, IsExactly(12));
  EXPECT_THAT(offBy(rim.centre, {0, 0, 30}), IsExactly(0));
  EXPECT_THAT(wallAt(outside), IsExactly(7));
  EXPECT_THAT(wallAt(bore), IsExactly(7));
  EXPECT_THAT(wallAt(top), IsExactly(30));
  EXPECT_THAT(distance(outside, bore), IsExactly(7));
  EXPECT_THAT(distance(top, bore), IsExactly(0));
  EXPECT_THAT(distance(top, vertex({1, 0, 33})), IsExactly(5)) << "over the hole, the rim is nearest";
  EXPECT_THAT(angleBetween(scene, top, bore), IsExactly(pi / 2));
  EXPECT_THAT(of(part(0)).volume, IsExactly(pi * (144 - 25) * 30));
  EXPECT_THAT(of(part(0)).area, IsExactly(2 * pi * (17 * 30 + 144 - 25)));
  EXPECT_THAT(offBy(of(part(0)).centre, {0, 0, 15}), IsExactly(0));
}

TEST_F(Formulas, OfASphereATorusAndACone) {
  place({sphereModel(9), movedBy(torusModel(20, 4), glm::dvec3(0, 0, 3)),
         movedBy(coneModel(10, 4, 8), glm::dvec3(0, 0, 40))});
  const Feature sphere = face({1, 2, -30}, {0, 0, 1}), torus = face({19, 3, -30}, {0, 0, 1}),
                cone = face({30, 0.0, 44}, {-1, 0, 0});
  EXPECT_THAT(of(sphere).radius, IsExactly(9));
  EXPECT_THAT(of(sphere).area, IsExactly(4 * pi * 81));
  EXPECT_THAT(of(part(0)).volume, IsExactly(4 * pi * 243));
  EXPECT_THAT(wallAt(sphere), IsExactly(18));
  EXPECT_THAT(of(torus).radius, IsExactly(20));
  EXPECT_THAT(of(torus).tubeRadius, IsExactly(4));
  EXPECT_THAT(of(torus).area, IsExactly(4 * pi * pi * 80));
  EXPECT_THAT(of(part(1)).volume, IsExactly(2 * pi * pi * 20 * 16));
  EXPECT_THAT(offBy(of(part(1)).centre, {0, 0, 3}), IsExactly(0));
  EXPECT_THAT(wallAt(torus), IsExactly(8));
  EXPECT_THAT(of(cone).halfAngle, IsExactly(std::atan(0.75)));
  EXPECT_THAT(of(cone).radius, IsExactly(7));
  EXPECT_THAT(of(cone).area, IsExactly(pi * 14 * 10));
  EXPECT_THAT(of(part(2)).volume, IsExactly(pi * 8 * (100 + 40 + 16) / 3));
  EXPECT_THAT(offBy(of(part(2)).centre, {0, 0, 40 + 2.0 * (100 + 80 + 48) / 156}), IsExactly(0));
  EXPECT_THAT(distance(sphere, torus), IsExactly(std::hypot(20, 3) - 13));
  EXPECT_THAT(distance(sphere, cone), IsExactly(std::hypot(10, 40) - 9));
  EXPECT_THAT(distance(part(0), part(2)), IsExactly(31)) << "at the sphere's pole";
}

TEST_F(Formulas, OfSeededPairs) {
  const Model sphere = sphereModel(5), rod = movedBy(cylinderModel(3, 200), glm::dvec3(0, 0, -100)),
              ring = torusModel(20, 4);
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const glm::dvec3 centre = random.direction() * 45.0, axis = random.direction();
    const double turn = random.real(0.6, 1.5);
    const glm::dvec3 across = glm::normalize(glm::cross(axis, {0, 0, 1}));
    const glm::dmat4 skew = glm::rotate(glm::translate(glm::dmat4(1), 11.0 * across), turn, across);
    place({movedBy(sphere, centre), ring, rod, movedBy(rod, skew)});
    const double fromAxis = glm::length(glm::dvec2(centre));
    EXPECT_THAT(distance(part(0), part(1)), IsExactly(std::hypot(fromAxis - 20, centre.z) - 9)) << seed;
    EXPECT_THAT(distance(part(0), part(2)), IsExactly(std::max(fromAxis - 8, 0.0))) << seed;
    const Feature first = face({0, 0, 90}, across), second = face(transformPoint(skew, {0, 0, 90}), across);
    EXPECT_THAT(distance(first, second), IsExactly(5)) << seed;
    EXPECT_THAT(angleBetween(scene, first, second), IsExactly(turn)) << seed;
  }
}

TEST_F(Formulas, OfBlocksThatAreTurnedMirroredAndStretched) {
  const Model block = blockScene({10, 20, 30}).model();
  const glm::dmat4 turned = glm::rotate(glm::translate(glm::dmat4(1), {14, 5, 0}), -0.3, glm::dvec3(0, 0, 1));
  place({block, movedBy(block, turned),
         movedBy(block, glm::scale(glm::translate(glm::dmat4(1), {-5, 0, 0}), {-2, 1, 3}))});
  const Feature wall = face({12, 1, 5}, {-1, 0, 0}), slanted = face({12, 10, 5}, {1, 0, 0}),
                mirrored = face({-2, 3, 5}, {-1, 0, 0});
  EXPECT_THAT(distance(wall, slanted), IsExactly(4));
  EXPECT_THAT(angleBetween(scene, wall, slanted), IsExactly(0.3));
  const Feature line = edge(slanted, transformPoint(turned, {0, 10, 30}));
  EXPECT_EQ(of(line).shape, "line");
  EXPECT_THAT(of(line).length, IsExactly(20));
  EXPECT_THAT(angleBetween(scene, line, wall), IsExactly(0.3));
  EXPECT_FALSE(angleBetween(scene, vertex({0, 0, 0}), wall));
  EXPECT_THAT(of(mirrored).area, IsExactly(20 * 90));
  EXPECT_THAT(wallAt(mirrored), IsExactly(20));
  EXPECT_THAT(of(part(2)).volume, IsExactly(36000));
  EXPECT_THAT(offBy(of(part(2)).centre, {-15, 10, 45}), IsExactly(0));
  EXPECT_THAT(distance(wall, mirrored), IsExactly(15));
}

TEST_F(Formulas, OfTwoBores) {
  place({tubeModel(12, 5, 30), movedBy(tubeModel(4, 2, 8), glm::dvec3(30, 40, 3))});
  const Feature first = face({0, 0, 9}, {1, 2, 0}), second = face({30, 40, 9}, {1, 2, 0});
  EXPECT_THAT(spacingOf(of(first), of(second)), IsExactly(50));
  EXPECT_THAT(distance(first, second), IsExactly(43));
}

TEST(Joints, TellGapsKinksAndOpenEdges) {
  // Two strips share their long edge by number, but the second is lifted and tilted.
  const auto strip = [](const glm::dvec3& origin, const glm::dvec3& across) {
    Face face{.surface = Surface::plane(origin, {1, 0, 0}, across, {{0, 0}, {10, 5}}),
              .loops = {rectangleLoop({{0, 0}, {10, 5}})}};
    face.loops[0][0].edge = 0;
    return face;
  };
  const Scene scene(modelOf({strip({0, 0, 0}, {0, -1, 0}), strip({0, 0, 0.02}, {0, std::cos(0.05), std::sin(0.05)})}));
  const std::vector<std::optional<Joint>> joints = jointsOf(scene, scene.model().parts[0]).at(0);
  const Joint shared = joints.at(0).value_or(Joint());
  EXPECT_THAT(shared.gap, IsExactly(0.02));
  EXPECT_THAT(shared.degrees, IsExactly(glm::degrees(0.05)));
  EXPECT_EQ((JointLimits{0.01, 0.5}.strokeFor(shared)), Stroke::wideGap);
  EXPECT_EQ((JointLimits{0.1, 0.5}.strokeFor(shared)), Stroke::narrowGap);
  EXPECT_EQ((JointLimits{1, 0.5}.strokeFor(shared)), Stroke::kink);
  EXPECT_EQ((JointLimits{1, 3}.strokeFor(shared)), Stroke::tangent);
  EXPECT_EQ((JointLimits{1, 3}.strokeFor(joints.at(2).value_or(Joint()))), Stroke::open);
}

}  // namespace
}  // namespace trimlab

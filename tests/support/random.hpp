// Seeded random geometry for property tests.
#pragma once

#include <random>

#include "core/model/model.hpp"

namespace trimlab {

class Random {
 public:
  explicit Random(int seed) : engine_(seed) {}

  double real(double from, double to) { return std::uniform_real_distribution(from, to)(engine_); }
  int integer(int from, int to) { return std::uniform_int_distribution(from, to)(engine_); }
  glm::dvec2 pointIn(const Box2& box) { return {real(box.min.x, box.max.x), real(box.min.y, box.max.y)}; }
  glm::dvec3 direction() { return glm::normalize(glm::dvec3{real(-1, 1), real(-1, 1), real(-1, 1)}); }

  /// Uneven, sometimes unclamped, and with inner knots repeated up to `degree` times.
  KnotVector knots(int degree) {
    const bool clamped = integer(0, 1) == 0;
    KnotVector result{degree, {real(-3, 3)}};
    const auto add = [&](double gap, int repeats) {
      result.values.insert(result.values.end(), repeats, result.values.back() + gap);
    };
    for (int i = 0; i < degree; ++i) add(clamped ? 0 : real(0.1, 1), 1);
    for (int inner = integer(0, 3); inner > 0; --inner) add(real(0.2, 1), integer(1, degree));
    add(real(0.2, 1), 1);
    for (int i = 0; i < degree; ++i) add(clamped ? 0 : real(0.1, 1), 1);
    return result;
  }

  /// A bumpy sheet about 100 mm across.
  Surface surface(int degreeU, int degreeV, bool rational) {
    Surface result{{knots(degreeU), knots(degreeV)}, {}};
    for (int j = 0; j < result.count(1); ++j) {
      for (int i = 0; i < result.count(0); ++i) {
        const glm::dvec3 regular(100.0 * i / (result.count(0) - 1), 100.0 * j / (result.count(1) - 1), 0);
        const glm::dvec3 offset = direction() * 10.0;
        result.points.emplace_back(regular + offset, rational ? real(0.4, 2.5) : 1);
      }
    }
    return result;
  }

  /// A closed rational curve that may cross itself.
  TrimLoop loop(const Box2& box) {
    const int degree = integer(1, 5);
    std::vector<glm::dvec3> points(degree + integer(2, 6));
    for (glm::dvec3& point : points) point = {pointIn(box), real(0.5, 2)};
    return {{Curve2::periodic(degree, points)}};
  }

  Face face() {
    Face result;
    const int degreeU = integer(1, 5);
    const int degreeV = integer(1, 5);
    result.surface = surface(degreeU, degreeV, integer(0, 1) == 0);
    for (int loops = integer(1, 3); loops > 0; --loops) result.loops.push_back(loop(result.surface.domain()));
    return result;
  }

 private:
  std::mt19937 engine_;
};

inline Model modelOf(std::vector<Face> faces) {
  Model model;
  model.instances.push_back({"part", model.addPart("part", std::move(faces)), glm::dmat4(1), {}});
  return model;
}

}  // namespace trimlab

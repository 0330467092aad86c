// Loops on the unit square that trimming techniques get wrong.
#pragma once

#include "core/demo/demos.hpp"
#include "tests/support/random.hpp"

namespace trimlab {

struct HardCase {
  std::string name;
  std::vector<TrimLoop> loops;
};

inline std::vector<HardCase> hardCases() {
  const TrimLoop border = rectangleLoop({{0, 0}, {1, 1}});
  const auto circle = [](double u, double v, double radius) { return ellipseLoop({u, v}, {radius, radius}); };
  std::vector<glm::dvec2> stairs{{0.1, 0.1}}, zigzag{{0, 0}, {1, 0}};
  for (int step = 1; step <= 8; ++step)
    stairs.insert(stairs.end(), {{0.1 * step + 0.1, 0.1 * step}, {0.1 * step + 0.1, 0.1 * step + 0.1}});
  stairs.emplace_back(0.1, 0.9);
  for (int step = 16; step >= 0; --step)
    zigzag.emplace_back(step / 16.0, step % 2 == 0 ? 0.5 : (step % 4 == 1 ? 1 : 0.25));
  TrimLoop gaps = polygonLoop({{0.1, 0.1}, {0.9, 0.2}, {0.8, 0.9}, {0.2, 0.7}});
  for (TrimCurve& side : gaps) side.curve = side.curve.cut(1e-5, 1 - 3e-3);
  std::vector<HardCase> cases{
      {"horizontal and vertical segments", {polygonLoop(stairs), rectangleLoop({{0.2, 0.6}, {0.4, 0.8}})}},
      {"tangent loops",
       {circle(0.5, 0.5, 0.5), circle(0.25, 0.5, 0.25), circle(0.75, 0.5, 0.25), circle(0.5, 0.85, 0.15)}},
      {"touching loops",
       {border, rectangleLoop({{0.2, 0.2}, {0.5, 0.5}}), rectangleLoop({{0.5, 0.5}, {0.8, 0.8}}),
        rectangleLoop({{0.5, 0.3}, {0.7, 0.4}})}},
      {"vertices on one scan line",
       {polygonLoop(zigzag), polygonLoop({{0.3, 0.125}, {0.5, 0.0625}, {0.7, 0.125}, {0.5, 0.1875}})}},
      {"islands in holes",
       {border, circle(0.5, 0.5, 0.4), circle(0.5, 0.5, 0.3), circle(0.45, 0.5, 0.2), circle(0.5, 0.5, 0.05)}},
      {"slivers",
       {border, polygonLoop({{0.1, 0.1}, {0.9, 0.9}, {0.9, 0.9001}}), ellipseLoop({0.5, 0.2}, {0.3, 1e-7}),
        polygonLoop({{0.1, 0.5}, {0.1, 0.9}, {0.11, 0.9}})}},
      {"loops on and over the border",
       {border, rectangleLoop({{0, 0.4}, {0.3, 0.6}}), circle(1, 1, 0.3), circle(0.6, -0.1, 0.3), circle(3, 0.5, 0.2)}},
      {"gaps", {gaps, circle(0.5, 0.5, 0.1)}},
      {"self-crossing loops",
       {polygonLoop({{0.5, 0.95}, {0.2, 0.1}, {0.95, 0.65}, {0.05, 0.65}, {0.8, 0.1}}), circle(0.5, 0.5, 0.2)}},
      {"degree 100", makeDemo("demo:ripple,degree=100").faces[0].loops},
      {"2,000 holes", makeDemo("demo:plate,holes=2000").faces[0].loops}};
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    HardCase& made = cases.emplace_back(HardCase{"random " + std::to_string(seed), {}});
    for (int loop = 0; loop <= seed % 4; ++loop) made.loops.push_back(random.loop({{-0.2, -0.2}, {1.2, 1.2}}));
  }
  return cases;
}

/// The loops on a gently curved sheet of 100 by 70 mm, or on a flat one.
inline Face faceWith(const std::vector<TrimLoop>& loops, bool curved) {
  Face face = makeDemo(curved ? "demo:plate,bend=6" : "demo:plate,bend=0").faces[0];
  if (!curved) face.surface = Surface::plane({-50, -35, 0}, {100, 0, 0}, {0, 70, 0}, {{0, 0}, {1, 1}});
  face.loops = loops;
  return face;
}

}  // namespace trimlab

#include <fmt/core.h>

#include <glm/gtc/matrix_transform.hpp>
#include <numbers>

#include "core/demo/scenes.hpp"

namespace trimlab {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

glm::dvec2 polar(double radius, double angle) { return radius * glm::dvec2(std::cos(angle), std::sin(angle)); }

TrimLoop circle(const glm::dvec2& centre, double radius) { return ellipseLoop(centre, glm::dvec2(radius)); }

/// Builds a part about the z axis from flat faces, walls that stand on their loops, and turned profiles.
class PartBuilder {
 public:
  void flat(const std::vector<TrimLoop>& loops, double z, bool facesUp) {
    Box2 domain;
    for (const TrimCurve& trim : loops.front()) {
      for (const glm::dvec3& point : trim.curve.points) domain.add(glm::dvec2(point));
    }
    add(SurfaceKind::plane, Surface::plane({0, 0, z}, {1, 0, 0}, {0, 1, 0}, domain), loops).reversed = !facesUp;
  }

  void wall(const TrimLoop& loop, double from, double to, bool isHole) {
    for (const TrimCurve& trim : loop) {
      Curve3 profile{trim.curve.knots, {}};
      for (const glm::dvec3& point : trim.curve.points) profile.points.emplace_back(point.x, point.y, 0, point.z);
      addSwept(SurfaceKind::extrusion, Surface::extrusion(profile, {0, 0, 1}, from, to), loop.size() == 1).reversed =
          isHole;
    }
  }

  /// A plate with the first loop as its outline and the others as holes.
  void slab(const std::vector<TrimLoop>& loops, double from, double to) {
    flat(loops, from, false);
    flat(loops, to, true);
    for (const TrimLoop& loop : loops) wall(loop, from, to, &loop != loops.data());
  }

  /// Points are (radius, z).
  void cone(const glm::dvec2& from, const glm::dvec2& to) {
    turn(SurfaceKind::cone, Curve3::line({from.x, 0, from.y}, {to.x, 0, to.y}));
  }

  /// Angles are in quarter turns from the outward direction.
  void fillet(const glm::dvec2& centre, double radius, double from, double to) {
    turn(SurfaceKind::torus,
         Curve3::arc({centre.x, 0, centre.y}, {radius, 0, 0}, {0, 0, radius}, from * fullTurn / 4, to * fullTurn / 4));
  }

  int addTo(Model& model, std::string name) { return model.addPart(std::move(name), std::move(faces_)); }

 private:
  Face& add(SurfaceKind kind, Surface surface, std::vector<TrimLoop> loops) {
    Face& face = faces_.emplace_back();
    face.name = fmt::format("face {}", faces_.size());
    face.surface = std::move(surface);
    face.loops = std::move(loops);
    face.kind = kind;
    return face;
  }

  Face& addSwept(SurfaceKind kind, Surface surface, bool closed) {
    TrimLoop border = rectangleLoop(surface.domain());
    border[1].seam = border[3].seam = closed;
    return add(kind, std::move(surface), {border});
  }

  void turn(SurfaceKind kind, const Curve3& profile) {
    addSwept(kind, Surface::revolution(profile, {0, 0, 0}, {0, 0, 1}, 0, fullTurn), true);
  }

  std::vector<Face> faces_;
};

int addRing(Model& model, int rows) {
  std::vector<TrimLoop> loops{circle({0, 0}, 160), circle({0, 0}, 92)};
  for (int row = 0; row < rows; ++row) {
    for (int hole = 0; hole < 3; ++hole) {
      const double reach = 0.2 + 0.3 * hole + (row % 2 == 0 ? -0.07 : 0.07);
      loops.push_back(circle(polar(96 + 60 * reach, fullTurn * (row + 0.5) / rows + 0.3 * reach), 3.4));
    }
  }
  PartBuilder part;
  part.slab(loops, 0, 6);
  return part.addTo(model, "friction ring");
}

int addVane(Model& model) {
  std::vector<glm::dvec3> outline;
  for (const double side : {-1.0, 1.0}) {
    for (const double along : {0.0, 0.1, 0.5, 0.9, 1.0}) {
      const double reach = side < 0 ? along : 1 - along;
      outline.emplace_back(polar(96 + 63 * reach, 0.315 * reach + side * 0.016), 1);
    }
  }
  PartBuilder part;
  part.wall({{Curve2::periodic(3, outline)}}, 6, 20, false);
  return part.addTo(model, "vane");
}

int addHub(Model& model, int bolts) {
  std::vector<TrimLoop> top{circle({0, 0}, 72), circle({0, 0}, 27)};
  for (int bolt = 0; bolt < bolts; ++bolt) {
    top.push_back(circle(polar(52, fullTurn * bolt / bolts), 6));
    std::vector<glm::dvec3> window;
    for (const glm::dvec2 corner : {glm::dvec2(36, -0.1), {66, -0.26}, {70, 0}, {66, 0.26}, {36, 0.1}}) {
      window.emplace_back(polar(corner.x, fullTurn * (bolt + 0.5 + corner.y) / bolts), 1);
    }
    top.push_back({{Curve2::periodic(3, window)}});
  }
  PartBuilder part;
  part.flat(top, 58, true);
  for (std::size_t hole = 2; hole < top.size(); ++hole) part.wall(top[hole], 51, 58, true);
  part.cone({27, 58}, {24, 55});
  part.cone({24, 55}, {24, 51});
  top[0] = circle({0, 0}, 73);
  top[1] = circle({0, 0}, 24);
  part.flat(top, 51, false);
  part.cone({73, 51}, {73, 20});
  part.flat({circle({0, 0}, 92), circle({0, 0}, 73)}, 20, false);
  part.cone({92, 20}, {92, 28});
  part.flat({circle({0, 0}, 92), circle({0, 0}, 86)}, 28, true);
  part.fillet({86, 34}, 6, 2, 3);
  part.cone({80, 34}, {80, 50});
  part.fillet({72, 50}, 8, 0, 1);
  return part.addTo(model, "hub");
}

int addBolt(Model& model) {
  std::vector<glm::dvec2> corners(6);
  for (int corner = 0; corner < 6; ++corner) corners[corner] = polar(5, fullTurn * corner / 6);
  const TrimLoop socket = polygonLoop(corners);
  PartBuilder part;
  part.flat({circle({0, 0}, 7), socket}, 69, true);
  part.wall(socket, 62, 69, true);
  part.flat({socket}, 62, true);
  part.fillet({7, 67}, 2, 0, 1);
  part.cone({9, 58}, {9, 67});
  part.cone({5.8, 38}, {5.8, 58});
  part.flat({circle({0, 0}, 5.8)}, 38, false);
  return part.addTo(model, "bolt");
}

void addAround(Model& model, int part, int count, const Colour& colour) {
  for (int i = 0; i < count; ++i) {
    model.instances.push_back({fmt::format("rotor/{}", model.parts[part].name), part,
                               glm::rotate(glm::dmat4(1), fullTurn * i / count, {0, 0, 1}), colour});
  }
}

}  // namespace

Model makeRotor(int vanes, int bolts) {
  const Colour iron(0.76F, 0.78F, 0.81F, 1.0F);
  Model model;
  addAround(model, addRing(model, vanes), 1, iron);
  model.instances.push_back(model.instances.back());
  model.instances.back().modelFromPart = glm::translate(glm::dmat4(1), {0, 0, 20});
  addAround(model, addVane(model), vanes, {0.45F, 0.47F, 0.51F, 1.0F});
  addAround(model, addHub(model, bolts), 1, {0.16F, 0.42F, 0.74F, 1.0F});
  addAround(model, addBolt(model), bolts, {0.90F, 0.70F, 0.30F, 1.0F});
  for (auto bolt = model.instances.end() - bolts; bolt != model.instances.end(); ++bolt) {
    bolt->modelFromPart = glm::translate(bolt->modelFromPart, {52, 0, 0});
  }
  return model;
}

}  // namespace trimlab

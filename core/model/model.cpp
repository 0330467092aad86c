#include "core/model/model.hpp"

#include <fmt/core.h>

#include <numbers>

namespace trimlab {

std::string_view nameOf(SurfaceKind kind) {
  constexpr std::array names{"plane",      "cylinder",  "cone",   "sphere", "torus",
                             "revolution", "extrusion", "offset", "spline"};
  return names.at(static_cast<std::size_t>(kind));
}

void Face::validate() const {
  surface.validate("surface");
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    for (int curve = 0; curve < sizeOf(loops[loop]); ++curve) {
      loops[loop][curve].curve.validate(fmt::format("loop {}, curve {}", loop, curve));
    }
  }
}

int Model::addPart(std::string name, std::vector<Face> partFaces, bool closed) {
  Part part{std::move(name), {}, closed};
  for (Face& face : partFaces) {
    part.faces.push_back(sizeOf(faces));
    faces.push_back(std::move(face));
  }
  parts.push_back(std::move(part));
  return sizeOf(parts) - 1;
}

std::int64_t Model::placedFaceCount() const {
  std::int64_t count = 0;
  for (const Instance& instance : instances) count += sizeOf(parts[instance.part].faces);
  return count;
}

std::int64_t Model::placedTrimCurveCount() const {
  std::int64_t count = 0;
  for (const Instance& instance : instances) {
    for (const int face : parts[instance.part].faces) {
      for (const TrimLoop& loop : faces[face].loops) count += sizeOf(loop);
    }
  }
  return count;
}

int Model::highestDegree() const {
  int degree = 0;
  for (const Face& face : faces) {
    degree = std::max({degree, face.surface.knots[0].degree, face.surface.knots[1].degree});
    for (const TrimLoop& loop : face.loops) {
      for (const TrimCurve& trim : loop) degree = std::max(degree, trim.curve.knots.degree);
    }
  }
  return degree;
}

Colour colourOf(const Face& face, const Instance& instance) {
  const Colour steel(0.70F, 0.73F, 0.78F, 1.0F);
  return face.colour.value_or(instance.colour.value_or(steel));
}

TrimLoop polygonLoop(const std::vector<glm::dvec2>& corners) {
  TrimLoop loop;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    loop.push_back({Curve2::line(corners[i], corners[(i + 1) % corners.size()])});
  }
  return loop;
}

TrimLoop rectangleLoop(const Box2& box) {
  return polygonLoop({box.corner(0), box.corner(1), box.corner(3), box.corner(2)});
}

TrimLoop ellipseLoop(const glm::dvec2& centre, const glm::dvec2& radii) {
  Curve2 curve = Curve2::arc(centre, {radii.x, 0}, {0, radii.y}, 0, 2 * std::numbers::pi);
  curve.points.back() = curve.points.front();
  return {{std::move(curve)}};
}

}  // namespace trimlab

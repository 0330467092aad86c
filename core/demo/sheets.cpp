#include <cmath>
#include <numbers>

#include "core/demo/scenes.hpp"
#include "core/model/joint_domain.hpp"

namespace trimlab {
namespace {

constexpr double pi = std::numbers::pi;

Model singleFace(const std::string& name, Face face, BodyKind kind = BodyKind::sheet) {
  Model model;
  face.name = name;
  model.instances.push_back({name, model.addPart(name, {std::move(face)}, kind), glm::dmat4(1), {}});
  return model;
}

/// Control points at the Greville abscissae, so that x and y are linear in u and v when the weights are equal.
template <class PointAt>
Surface sheet(const KnotVector& knots, const PointAt& pointAt) {
  Surface surface{{knots, knots}, {}};
  for (int j = 0; j < knots.pointCount(); ++j) {
    for (int i = 0; i < knots.pointCount(); ++i)
      surface.points.push_back(pointAt(knots.greville(i), knots.greville(j)));
  }
  return surface;
}

TrimLoop flowerLoop(int degree, double radius, int petals) {
  std::vector<glm::dvec3> points;
  const int count = std::max(4 * petals, 3 * degree);
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * pi * i / count;
    const double reach = radius * (1 + 0.25 * std::cos(petals * angle));
    points.emplace_back(0.5 + reach * std::cos(angle), 0.5 + reach * std::sin(angle), 1);
  }
  return {{Curve2::periodic(degree, points)}};
}

/// Four quarters of an ellipse, each without that share of its length.
TrimLoop loopWithGaps(const glm::dvec2& centre, const glm::dvec2& radii, double gap) {
  if (gap == 0) return ellipseLoop(centre, radii);
  TrimLoop loop;
  for (int quarter = 0; quarter < 4; ++quarter)
    loop.push_back({Curve2::arc(centre, {radii.x, 0}, {0, radii.y}, (quarter + gap / 2) * pi / 2,
                                (quarter + 1 - gap / 2) * pi / 2)});
  return loop;
}

}  // namespace

Model makePlate(int holes, double bend, double gap) {
  const glm::dvec2 size(100, 70);
  Face face;
  face.colour = Colour(0.33F, 0.58F, 0.80F, 1.0F);
  face.surface = sheet(KnotVector::uniform(3, 6), [&](double u, double v) {
    const double height = bend * (std::sin(pi * u) + 0.5 * std::cos(pi * (1.5 * v + u)));
    return glm::dvec4((glm::dvec2(u, v) - 0.5) * size, height, 1);
  });
  face.loops.push_back(rectangleLoop(face.surface.domain()));
  const int columns = std::max(1, static_cast<int>(std::lround(std::sqrt(holes * size.x / size.y))));
  const int rows = std::max(1, (holes + columns - 1) / columns);
  const glm::dvec2 pitch = 0.9 / glm::dvec2(columns, rows);
  const double radius = 0.33 * std::min(pitch.x * size.x, pitch.y * size.y);
  for (int hole = 0; hole < holes; ++hole) {
    const glm::dvec2 cell(hole % columns, hole / columns);
    face.loops.push_back(loopWithGaps(0.05 + (cell + 0.5) * pitch, radius / size, gap));
  }
  return singleFace("plate", std::move(face));
}

Model makeSheet(int points) {
  Face face;
  face.surface = sheet(KnotVector::uniform(3, points), [](double u, double v) {
    return glm::dvec4(100 * u - 50, 100 * v - 50, 8 * std::sin(11 * u) * std::cos(11 * v),
                      1.1 + 0.1 * std::sin(23 * (u + v)));
  });
  return singleFace("sheet", std::move(face));
}

Model makeQuilt(int surfaces, double trimmedShare) {
  const int side = static_cast<int>(std::ceil(std::sqrt(surfaces)));
  const double pitch = 100.0 / side;
  std::vector<Face> faces(surfaces);
  for (int index = 0; index < surfaces; ++index) {
    const glm::dvec2 corner = pitch * glm::dvec2(glm::ivec2(index % side, index / side)) - 50.0;
    Face& face = faces[index];
    face.name = "surface " + std::to_string(index + 1);
    face.surface = sheet(KnotVector::bezier(3), [&](double u, double v) {
      return glm::dvec4(corner + pitch * glm::dvec2(u, v), 0.3 * pitch * std::sin(pi * u) * std::sin(pi * v), 1);
    });
    if (std::ceil((index + 1) * trimmedShare) > std::ceil(index * trimmedShare))
      face.loops = {rectangleLoop(face.surface.domain()), flowerLoop(3, 0.25, 3)};
  }
  Model model;
  model.instances.push_back({"quilt", model.addPart("quilt", std::move(faces)), glm::dmat4(1), {}});
  return model;
}

Model makeSphere(double radius) {
  Face face;
  face.kind = SurfaceKind::sphere;
  face.form = ExactForm{.radius = radius};
  const Curve3 meridian = Curve3::arc({0, 0, 0}, {radius, 0, 0}, {0, 0, radius}, -pi / 2, pi / 2);
  face.surface = Surface::revolution(meridian, {0, 0, 0}, {0, 0, 1}, 0, 2 * pi);
  face.loops.push_back(rectangleLoop(face.surface.domain()));
  for (TrimCurve& side : face.loops.front()) side.seam = true;
  return singleFace("sphere", std::move(face), BodyKind::solid);
}

Model makeRipple(int degree) {
  Face face;
  face.colour = Colour(0.86F, 0.55F, 0.25F, 1.0F);
  face.surface = sheet(KnotVector::bezier(degree), [](double u, double v) {
    const double height = 18 * std::cos(3 * pi * u) * std::sin(2 * pi * v);
    return glm::dvec4(100 * u - 50, 100 * v - 50, height, 1 + 0.5 * std::sin(pi * u) * std::sin(pi * v));
  });
  face.loops = {flowerLoop(degree, 0.39, 7), flowerLoop(degree, 0.24, 5), flowerLoop(degree, 0.13, 3)};
  return singleFace("ripple", std::move(face));
}

Model makeCap(int patches, double warp) {
  const auto spoke = [&](double index) {
    return glm::dvec2(std::cos(2 * pi * index / patches), std::sin(2 * pi * index / patches));
  };
  std::vector<TrimLoop> loops{ellipseLoop({0, 0}, {0.85, 0.85}), flowerLoop(3, 0.27, 7)};
  for (glm::dvec3& point : loops[1][0].curve.points) point -= glm::dvec3(0.5, 0.5, 0);
  for (int hole = 0; hole < 8; ++hole) loops.push_back(ellipseLoop(0.6 * spoke(hole * patches / 8.0), {0.13, 0.13}));
  const auto joint = std::make_shared<const std::vector<TrimLoop>>(std::move(loops));
  std::vector<Face> faces;
  for (int patch = 0; patch < patches; ++patch) {
    const glm::dmat2 sides(spoke(patch), spoke(patch + 1));
    const auto tint = static_cast<float>(patch) / static_cast<float>(patches);
    Face face{.name = "patch " + std::to_string(patch + 1),
              .colour = Colour(0.25F + 0.6F * tint, 0.62F, 0.85F - 0.5F * tint, 1.0F)};
    // The paraboloid z = -x^2 - y^2 over a rhombus. Its control points are the blossoms of that polynomial.
    face.surface = sheet(KnotVector::bezier(3), [&](double u, double v) {
      const auto squared = [](double t) { return t * (3 * t - 1) / 2; };
      const double depth = squared(u) + squared(v) + 2 * u * v * glm::dot(sides[0], sides[1]);
      return glm::dvec4(60.0 * (sides * glm::dvec2(u, v)), -35 * depth, 1);
    });
    const Surface map = sheet(KnotVector::bezier(1), [&](double u, double v) {
      return glm::dvec4(sides * glm::dvec2(u, v) * (1 + warp * u * v), 0, 1);
    });
    faces.push_back(withChart(std::move(face), {map, joint}));
  }
  Model model;
  model.instances.push_back({"cap", model.addPart("cap", std::move(faces)), glm::dmat4(1), {}});
  return model;
}

}  // namespace trimlab

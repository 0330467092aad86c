#include "core/nurbs/surface.hpp"

#include <cmath>

#include "core/nurbs/validate_points.hpp"

namespace trimlab {
namespace {

double binomial(int n, int k) {
  double result = 1;
  for (int i = 1; i <= k; ++i) result = result * (n - i + 1) / i;
  return result;
}

glm::dvec4 weightedDerivative(const SurfaceView& surface, const glm::dvec2& uv, const glm::ivec2& orders) {
  const glm::ivec2 spans = surface.spansFrom(uv);
  const glm::ivec2 degrees(surface.knots[0].degree, surface.knots[1].degree);
  std::array<BasisRow, 2> basis;
  for (int axis = 0; axis < 2; ++axis) {
    basisDerivative(surface.knots[axis], degrees[axis], spans[axis], uv[axis], orders[axis], basis[axis].data());
  }
  glm::dvec4 sum(0);
  for (int j = 0; j <= degrees.y; ++j) {
    for (int i = 0; i <= degrees.x; ++i) {
      sum += basis[0][i] * basis[1][j] * weighted(surface.point(spans.x - degrees.x + i, spans.y - degrees.y + j));
    }
  }
  return sum;
}

template <class PointAt>
Surface generate(std::array<KnotVector, 2> knots, const PointAt& pointAt) {
  Surface surface{std::move(knots), {}};
  surface.points.reserve(static_cast<std::size_t>(surface.count(0)) * surface.count(1));
  for (int j = 0; j < surface.count(1); ++j) {
    for (int i = 0; i < surface.count(0); ++i) surface.points.push_back(pointAt(i, j));
  }
  return surface;
}

}  // namespace

Surface Surface::plane(const glm::dvec3& origin, const glm::dvec3& axisU, const glm::dvec3& axisV, const Box2& domain) {
  Curve3 edge = Curve3::line(origin + domain.min.x * axisU, origin + domain.max.x * axisU);
  edge.knots = KnotVector::bezier(1, domain.min.x, domain.max.x);
  return extrusion(edge, axisV, domain.min.y, domain.max.y);
}

Surface Surface::extrusion(const Curve3& profile, const glm::dvec3& direction, double from, double to) {
  return generate({profile.knots, KnotVector::bezier(1, from, to)},
                  [&](int i, int j) { return profile.points[i] + glm::dvec4(direction * (j == 0 ? from : to), 0); });
}

Surface Surface::revolution(const Curve3& profile, const glm::dvec3& origin, const glm::dvec3& axis, double from,
                            double to) {
  const Curve2 circle = Curve2::arc({0, 0}, {1, 0}, {0, 1}, from, to);
  return generate({circle.knots, profile.knots}, [&](int i, int j) {
    const glm::dvec3 point(profile.points[j]);
    const glm::dvec3 centre = origin + glm::dot(point - origin, axis) * axis;
    const glm::dvec3& turn = circle.points[i];
    return glm::dvec4(centre + turn.x * (point - centre) + turn.y * glm::cross(axis, point - centre),
                      turn.z * profile.points[j].w);
  });
}

Box3 Surface::controlBounds() const {
  Box3 bounds;
  for (const glm::dvec4& point : points) bounds.add(glm::dvec3(point));
  return bounds;
}

glm::dvec3 Surface::derivative(const glm::dvec2& uv, int orderU, int orderV) const {
  // Leibniz's rule on weight times position, solved for the highest derivative of the position.
  const int stride = orderU + 1;
  std::vector<glm::dvec4> solved;  // position derivative, weight derivative
  for (int l = 0; l <= orderV; ++l) {
    for (int k = 0; k <= orderU; ++k) {
      solved.push_back(weightedDerivative(view(), uv, {k, l}));
      glm::dvec3 value(solved.back());
      for (int j = 0; j <= l; ++j) {
        for (int i = j == 0 ? 1 : 0; i <= k; ++i) {
          value -=
              binomial(k, i) * binomial(l, j) * solved[j * stride + i].w * glm::dvec3(solved[(l - j) * stride + k - i]);
        }
      }
      solved.back() = glm::dvec4(value / solved[0].w, solved.back().w);
    }
  }
  return {solved.back()};
}

Surface Surface::refined(int axis, const Refinement& refinement) const {
  const int stride = count(0);
  return generate({axis == 0 ? refinement.knots : knots[0], axis == 1 ? refinement.knots : knots[1]},
                  [&](int i, int j) {
                    return unweighted(refinement.blend(axis == 0 ? i : j, [&](int old) {
                      return weighted(points[axis == 0 ? j * stride + old : old * stride + i]);
                    }));
                  });
}

std::vector<Surface> Surface::bezierPatches() const {
  const std::vector<double> breaksU = knots[0].breaks();
  const std::vector<double> breaksV = knots[1].breaks();
  std::vector<Surface> patches;
  for (int j = 1; j < sizeOf(breaksV); ++j) {
    const Surface strip = cut(1, breaksV[j - 1], breaksV[j]);
    for (int i = 1; i < sizeOf(breaksU); ++i) patches.push_back(strip.cut(0, breaksU[i - 1], breaksU[i]));
  }
  return patches;
}

Surface Surface::repeated(int axis, double from, double to) const {
  constexpr double slack = 1e-9;
  constexpr int mostTurns = 10'000;
  const double start = knots[axis].start();
  const double period = knots[axis].end() - start;
  const double firstTurn = std::floor((from - start) / period + slack);
  const double turns = std::max(1.0, std::ceil((to - start) / period - slack) - firstTurn);
  if (!(turns <= mostTurns)) throw Error(fmt::format("the trim loops wind round the surface {} times", turns));

  const Surface once = cut(axis, start, knots[axis].end());
  const int distinct = once.count(axis) - 1;
  const int degree = knots[axis].degree;
  std::array<KnotVector, 2> longer = once.knots;
  std::vector<double>& values = longer[axis].values;
  values.assign(1, start + firstTurn * period);
  for (int turn = 0; turn < turns; ++turn) {
    for (int i = 1; i <= distinct; ++i) values.push_back(once.knots[axis].values[i] + (firstTurn + turn) * period);
  }
  values.insert(values.end(), degree + 1, knots[axis].end() + (firstTurn + turns - 1) * period);
  // A turn may end with another weight than it starts with. The next has to start with that one to keep its shape.
  const double growth = (axis == 0 ? once.point(distinct, 0) : once.point(0, distinct)).w / once.point(0, 0).w;
  return generate(longer, [&](int i, int j) {
    glm::dvec4 point = axis == 0 ? once.point(i % distinct, j) : once.point(i, j % distinct);
    const int turn = (axis == 0 ? i : j) / distinct;
    point.w *= std::pow(growth, turn);
    return point;
  });
}

void Surface::validate(std::string_view field) const {
  knots[0].validate(fmt::format("{}, along u", field));
  knots[1].validate(fmt::format("{}, along v", field));
  validatePoints(points, static_cast<std::size_t>(count(0)) * count(1), field);
}

}  // namespace trimlab

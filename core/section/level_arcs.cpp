#include "core/section/level_arcs.hpp"

#include <algorithm>
#include <deque>
#include <span>

#include "core/math/roots.hpp"
#include "core/nurbs/bernstein.hpp"

namespace trimlab {
namespace {

int strideOf(const BezierField& field, int axis) { return axis == 0 ? 1 : field.degrees.x + 1; }

/// By Horner's scheme, as `bezierPoint`.
double bernsteinAt(const double* values, int stride, int degree, double t) {
  double sum = values[0], factor = 1;
  for (int i = 1; i <= degree; ++i) {
    factor *= t * (degree - i + 1) / i;
    sum = sum * (1 - t) + factor * values[i * stride];
  }
  return sum;
}

/// The polynomial along the line that lies at `share` of `axis`.
std::vector<double> lineAcross(const BezierField& field, int axis, double share) {
  std::vector<double> line(field.degrees[1 - axis] + 1);
  for (int i = 0; i < sizeOf(line); ++i)
    line[i] =
        bernsteinAt(&field.values[i * strideOf(field, 1 - axis)], strideOf(field, axis), field.degrees[axis], share);
  return line;
}

std::array<BezierField, 2> halvesOf(const BezierField& field, int axis) {
  std::array<BezierField, 2> halves{field, field};
  halves[0].domain.max[axis] = halves[1].domain.min[axis] = field.domain.centre()[axis];
  const int stride = strideOf(field, axis), degree = field.degrees[axis];
  for (int row = 0; row <= field.degrees[1 - axis]; ++row) {
    double* lower = &halves[0].values[row * strideOf(field, 1 - axis)];
    double* upper = &halves[1].values[row * strideOf(field, 1 - axis)];
    for (int round = 1; round <= degree; ++round) {
      for (int i = 0; i <= degree - round; ++i) upper[i * stride] = (upper[i * stride] + upper[(i + 1) * stride]) / 2;
      lower[round * stride] = upper[0];
    }
  }
  return halves;
}

/// Bounds on the derivative along one axis, for the whole width of the field.
struct Slopes {
  double least = 0;
  double most = 0;

  Slopes(const BezierField& field, int axis) {
    const int stride = strideOf(field, axis);
    for (int row = 0; row <= field.degrees[1 - axis]; ++row) {
      const double* values = &field.values[row * strideOf(field, 1 - axis)];
      for (int i = 0; i < field.degrees[axis]; ++i) {
        const double slope = field.degrees[axis] * (values[(i + 1) * stride] - values[i * stride]);
        least = std::min(least, slope);
        most = std::max(most, slope);
      }
    }
  }

  double steepest() const { return std::max(most, -least); }
  bool isMonotone() const { return std::min(most, -least) <= 1e-13 * steepest(); }
};

/// The field is monotone across `axis`. So there is a zero between two opposite points of its sides just where they
/// differ in sign.
void addArcsAlong(int axis, BezierField whole, std::vector<LevelArc>& arcs) {
  const auto field = std::make_shared<const BezierField>(std::move(whole));
  const Box2& domain = field->domain;
  const std::array sides{lineAcross(*field, 1 - axis, 0), lineAcross(*field, 1 - axis, 1)};
  constexpr int noSide = -1;
  std::vector<std::pair<double, int>> ends{{0, noSide}, {1, noSide}};
  for (int side = 0; side < 2; ++side) {
    for (const double share : signChanges(sides[side], 0)) ends.emplace_back(share, side);
  }
  std::ranges::sort(ends);
  LevelArc arc{field, axis};
  const auto pointOf = [&](const std::pair<double, int>& end) {
    glm::dvec2 point = end.second == 1 ? domain.max : domain.min;
    point[axis] = between(domain.min[axis], domain.max[axis], end.first);
    return end.second == noSide ? arc.at(point[axis]) : point;
  };
  for (int i = 1; i < sizeOf(ends); ++i) {
    const auto isAbove = [&](int side) {
      return bernsteinAt(sides[side].data(), 1, field->degrees[axis], (ends[i - 1].first + ends[i].first) / 2) > 0;
    };
    if (isAbove(0) == isAbove(1)) continue;
    arc.from = pointOf(ends[i - 1]);
    arc.to = pointOf(ends[i]);
    arcs.push_back(arc);
  }
}

}  // namespace

glm::dvec2 LevelArc::at(double along) const {
  const Box2& domain = field->domain;
  const std::vector<double> line = lineAcross(*field, axis, (along - domain.min[axis]) / domain.size()[axis]);
  const double share = rootBetween([&](double t) { return bernsteinAt(line.data(), 1, sizeOf(line) - 1, t); }, 0, 1);
  glm::dvec2 point(between(domain.min[1 - axis], domain.max[1 - axis], share));
  point[axis] = along;
  return point;
}

std::vector<LevelArc> findLevelArcs(BezierField field) {
  // Only a field that all but touches zero along a whole curve needs more halvings.
  int halvingsLeft = 20'000;
  std::vector<LevelArc> arcs;
  std::deque<BezierField> open;
  open.push_back(std::move(field));
  for (; !open.empty(); open.pop_front()) {
    BezierField& part = open.front();
    const auto [least, most] = std::ranges::minmax(part.values);
    if (least > 0 || most <= 0) continue;
    const std::array slopes{Slopes(part, 0), Slopes(part, 1)};
    const int steeper = slopes[0].steepest() > slopes[1].steepest() ? 0 : 1, other = 1 - steeper;
    // A root across a slope that is far gentler than the other one would be badly conditioned.
    const bool otherWillDo = slopes[other].isMonotone() && slopes[other].steepest() > 0.1 * slopes[steeper].steepest();
    if (slopes[steeper].isMonotone() || halvingsLeft == 0) {
      addArcsAlong(other, std::move(part), arcs);
    } else if (otherWillDo) {
      addArcsAlong(steeper, std::move(part), arcs);
    } else {
      --halvingsLeft;
      for (BezierField& half : halvesOf(part, steeper)) open.push_back(std::move(half));
    }
  }
  return arcs;
}

}  // namespace trimlab

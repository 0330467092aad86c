#include "core/nurbs/slefe.hpp"

#include <mutex>

#include "core/nurbs/bernstein.hpp"

namespace trimlab {
namespace {

constexpr double breakAt(int index) { return static_cast<double>(index) / slefeSegments; }

/// The least value between `from` and `to` of a function that falls and then rises.
template <class Function>
double leastOf(const Function& function, double from, double to) {
  for (int step = 0; step < 60; ++step) {
    const double first = between(from, to, 1.0 / 3), second = between(from, to, 2.0 / 3);
    if (function(first) < function(second)) {
      to = second;
    } else {
      from = first;
    }
  }
  return function((from + to) / 2);
}

/// The chords are the tightest bound above a convex function. Below it, the segment that sags most gets the tangent
/// that is parallel to its chord, and the others get the tangents that go on from there.
template <class Function>
Slefe encloseConvex(const Function& convex) {
  Slefe slefe;
  for (int i = 0; i < slefeBreaks; ++i) slefe.upper[i] = convex(breakAt(i));
  int deepest = 0;
  double sag = 0;
  for (int i = 0; i < slefeSegments; ++i) {
    const auto offChord = [&](double s) {
      return convex(between(breakAt(i), breakAt(i + 1), s)) - between(slefe.upper[i], slefe.upper[i + 1], s);
    };
    const double found = leastOf(offChord, 0, 1);
    if (found < sag) deepest = i;
    sag = std::min(sag, found);
  }
  slefe.lower = slefe.upper + sag;
  const auto continueTangent = [&](int from, int to) {
    const auto slope = [&](double s) {
      return (convex(between(breakAt(from), breakAt(to), s)) - slefe.lower[from]) / s;
    };
    slefe.lower[to] = slefe.lower[from] + std::min(leastOf(slope, 1e-4, 1), slope(1));
  };
  for (int i = deepest + 1; i < slefeSegments; ++i) continueTangent(i, i + 1);
  for (int i = deepest; i > 0; --i) continueTangent(i, i - 1);
  return slefe;
}

std::vector<Slefe> deriveSlefeTable(int degree) {
  std::vector<Slefe> table;
  for (int kink = 1; kink < degree; ++kink) {
    std::vector<glm::dvec3> points;
    for (int i = 0; i <= degree; ++i)
      points.emplace_back(-1.0 * std::min(i, kink) * (degree - std::max(i, kink)) / degree, 0, 1);
    table.push_back(encloseConvex([&](double t) { return bezierPoint(points.data(), degree, t).x; }));
  }
  return table;
}

}  // namespace

const std::vector<Slefe>& slefeTable(int degree) {
  static std::array<std::vector<Slefe>, maxDegree + 1> tables;
  static std::array<std::once_flag, maxDegree + 1> derived;
  std::call_once(derived.at(degree), [&] { tables[degree] = deriveSlefeTable(degree); });
  return tables[degree];
}

Slefe slefeOf(std::span<const double> coefficients) {
  Slefe slefe;
  for (int i = 0; i < slefeBreaks; ++i)
    slefe.lower[i] = slefe.upper[i] = between(coefficients.front(), coefficients.back(), breakAt(i));
  const std::vector<Slefe>& table = slefeTable(sizeOf(coefficients) - 1);
  for (int i = 0; i < sizeOf(table); ++i) {
    const double difference = coefficients[i] - 2 * coefficients[i + 1] + coefficients[i + 2];
    slefe.lower += difference * (difference > 0 ? table[i].lower : table[i].upper);
    slefe.upper += difference * (difference > 0 ? table[i].upper : table[i].lower);
  }
  return slefe;
}

std::array<Slefe, slefeBreaks> slefeOf(std::span<const double> coefficients, int degreeU) {
  std::vector<Slefe> rows;
  for (int first = 0; first < sizeOf(coefficients); first += degreeU + 1)
    rows.push_back(slefeOf(coefficients.subspan(first, degreeU + 1)));
  // At each break along u the rows' bounds are two polynomials in v. The lower is bounded below, and the upper above.
  std::array<Slefe, slefeBreaks> result;
  std::vector<double> column(rows.size());
  for (const auto side : {&Slefe::lower, &Slefe::upper}) {
    for (int i = 0; i < slefeBreaks; ++i) {
      for (int j = 0; j < sizeOf(rows); ++j) column[j] = (rows[j].*side)[i];
      const glm::dvec4 bounds = slefeOf(column).*side;
      for (int j = 0; j < slefeBreaks; ++j) (result[j].*side)[i] = bounds[j];
    }
  }
  return result;
}

std::optional<SlefeBoxes> slefeBoxesOf(std::span<const glm::dvec4> points, int degreeU) {
  // Dividing intervals widens them by the size of the quotient, so the origin is put in the middle.
  Box3 hull;
  for (const glm::dvec4& point : points) hull.add(glm::dvec3(point));
  const glm::dvec4 origin(hull.centre(), 0);
  std::array<std::array<Slefe, slefeBreaks>, 4> coordinates;
  std::vector<double> coefficients(points.size());
  for (int axis = 0; axis < 4; ++axis) {
    for (int i = 0; i < sizeOf(points); ++i) coefficients[i] = weighted(points[i] - origin)[axis];
    coordinates[axis] = slefeOf(coefficients, degreeU);
  }
  SlefeBoxes boxes;
  for (int place = 0; place < slefeBreaks * slefeBreaks; ++place) {
    const int i = place % slefeBreaks, j = place / slefeBreaks;
    glm::dvec4 lower, upper;
    for (int axis = 0; axis < 4; ++axis) {
      lower[axis] = coordinates[axis][j].lower[i];
      upper[axis] = coordinates[axis][j].upper[i];
    }
    if (!(lower.w > 0)) return std::nullopt;
    boxes[j][i] = {
        {glm::min(lower / lower.w, lower / upper.w) + origin, glm::max(upper / lower.w, upper / upper.w) + origin},
        (lower.w + upper.w) / 2};
  }
  return boxes;
}

}  // namespace trimlab

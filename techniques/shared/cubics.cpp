#include "techniques/shared/cubics.hpp"

#include <limits>

namespace trimlab {
namespace {

using Row = std::vector<glm::dvec4>;

Row raisedTo(Row row, int degree) {
  while (sizeOf(row) <= degree) {
    const int raised = sizeOf(row);
    row.push_back(row.back());
    for (int i = raised - 1; i > 0; --i) row[i] = glm::mix(row[i], row[i - 1], static_cast<double>(i) / raised);
  }
  return row;
}

Row cubicReaching(const Row& row, const glm::dvec2& reach) {
  return {row.front(), glm::mix(row.front(), row[1], reach.x), glm::mix(row.back(), row.end()[-2], reach.y),
          row.back()};
}

/// What least squares add to both reaches. The raised cubic is linear in them, so that is two equations.
glm::dvec2 leastSquaresChange(Row row, const glm::dvec2& reach) {
  // Distances are taken from the row's own start, with its length for a unit of weight, so that they are the same in
  // every patch that has this row.
  const glm::dvec3 start(unweighted(row.front()));
  double length = 0;
  for (const glm::dvec4& point : row) length = std::max(length, glm::distance(glm::dvec3(unweighted(point)), start));
  if (!(length > 0)) return {0, 0};
  const double weight = row.front().w;
  for (glm::dvec4& point : row) point = glm::dvec4((glm::dvec3(point) - point.w * start) / length, point.w) / weight;
  const int degree = sizeOf(row) - 1;
  const glm::dvec4 none(0);
  const Row fitted = raisedTo(cubicReaching(row, reach), degree);
  const Row first = raisedTo({none, row[1] - row.front(), none, none}, degree);
  const Row second = raisedTo({none, none, row.end()[-2] - row.back(), none}, degree);
  // The diagonal starts above zero, for an end whose direction is only a rounding error.
  glm::dmat2 normal(1e-12);
  glm::dvec2 misses(0);
  for (int i = 0; i <= degree; ++i) {
    const glm::dmat2x4 columns(first[i], second[i]);
    normal += glm::transpose(columns) * columns;
    misses += (row[i] - fitted[i]) * columns;
  }
  return glm::inverse(normal) * misses;
}

Row cubicOf(const Row& row, Reduction reduction) {
  if (row.size() <= 4) return raisedTo(row, 3);
  const glm::dvec2 reach((sizeOf(row) - 1) / 3.0);
  return cubicReaching(row, reduction == Reduction::tangents ? reach : reach + leastSquaresChange(row, reach));
}

/// Weighted control points, as rows along u.
using Net = std::vector<Row>;

/// Changes every row along u, and then swaps the axes.
template <class Change>
Net changedAndTurned(const Net& net, const Change& change) {
  Net turned;
  for (const Row& row : net) {
    const Row changed = change(row);
    turned.resize(changed.size());
    for (std::size_t i = 0; i < changed.size(); ++i) turned[i].push_back(changed[i]);
  }
  return turned;
}

/// For x = A / w and y = B / v, x - y = ((A - B) - x (w - v)) / v, and each factor is bounded by its control points.
double distanceBetween(const Net& exact, const Net& approximate, double reach) {
  const auto raised = [](const Net& net, int degreeU, int degreeV) {
    return changedAndTurned(changedAndTurned(net, [&](const Row& row) { return raisedTo(row, degreeU); }),
                            [&](const Row& row) { return raisedTo(row, degreeV); });
  };
  const int degreeU = std::max(sizeOf(exact[0]), sizeOf(approximate[0])) - 1;
  const int degreeV = std::max(sizeOf(exact), sizeOf(approximate)) - 1;
  const Net first = raised(exact, degreeU, degreeV);
  const Net second = raised(approximate, degreeU, degreeV);
  double most = 0, lightest = 1e300;
  for (const Row& row : approximate) {
    for (const glm::dvec4& point : row) lightest = std::min(lightest, point.w);
  }
  for (int j = 0; j <= degreeV; ++j) {
    for (int i = 0; i <= degreeU; ++i) {
      const glm::dvec4 difference = first[j][i] - second[j][i];
      most = std::max(most, glm::length(glm::dvec3(difference)) + reach * std::abs(difference.w));
    }
  }
  return lightest > 0 ? most / lightest : std::numeric_limits<double>::infinity();
}

void appendCubics(const Curve2& bezier, double error, int depth, const TrimCurve& original, TrimLoop& loop) {
  constexpr int mostHalvings = 12;
  Curve3 profile{bezier.knots, {}};
  for (const glm::dvec3& point : bezier.points) profile.points.emplace_back(point.x, point.y, 0, point.z);
  const BicubicPatch cubic = toBicubic(Surface::extrusion(profile, glm::dvec3(0), 0, 1), Reduction::leastSquares);
  if (cubic.error > error && depth < mostHalvings) {
    const double middle = (bezier.knots.start() + bezier.knots.end()) / 2;
    appendCubics(bezier.cut(bezier.knots.start(), middle), error, depth + 1, original, loop);
    appendCubics(bezier.cut(middle, bezier.knots.end()), error, depth + 1, original, loop);
    return;
  }
  Curve2 curve{cubic.surface.knots[0], {}};
  for (int i = 0; i < 4; ++i) curve.points.emplace_back(glm::dvec2(cubic.surface.points[i]), cubic.surface.points[i].w);
  loop.push_back({cubic.error <= error ? curve : bezier, original.edge, original.seam});
}

}  // namespace

BicubicPatch toBicubic(const Surface& bezier, Reduction reduction) {
  const Box3 bounds = bezier.controlBounds();
  const glm::dvec4 centre(bounds.centre(), 0);
  Net exact(bezier.count(1));
  for (int j = 0; j < bezier.count(1); ++j) {
    for (int i = 0; i < bezier.count(0); ++i) exact[j].push_back(weighted(bezier.point(i, j) - centre));
  }
  const auto kept = [](const Row& row) { return row; };
  const auto lowered = [&](const Row& row) { return cubicOf(row, reduction); };
  const Net turned = changedAndTurned(exact, lowered);
  const Net cubic = changedAndTurned(turned, lowered);

  const Box2 domain = bezier.domain();
  BicubicPatch patch;
  patch.surface.knots = {KnotVector::bezier(3, domain.min.x, domain.max.x),
                         KnotVector::bezier(3, domain.min.y, domain.max.y)};
  for (const Row& row : cubic) {
    for (const glm::dvec4& point : row) patch.surface.points.push_back(unweighted(point) + centre);
  }
  if (bezier.count(0) <= 4 && bezier.count(1) <= 4) return patch;
  const double reach = bounds.diagonal() / 2;
  patch.error = distanceBetween(exact, cubic, reach);
  const double alongU = distanceBetween(exact, changedAndTurned(turned, kept), reach);
  const double alongV = distanceBetween(exact, changedAndTurned(changedAndTurned(exact, kept), lowered), reach);
  patch.worseAxis = alongU >= alongV ? 0 : 1;
  return patch;
}

std::vector<TrimLoop> cubicLoops(const std::vector<TrimLoop>& loops, double error) {
  std::vector<TrimLoop> result;
  for (const TrimLoop& loop : loops) {
    TrimLoop& made = result.emplace_back();
    for (const TrimCurve& trim : loop) {
      if (trim.curve.knots.degree <= 3) {
        made.push_back(trim);
        continue;
      }
      for (const Curve2& bezier : trim.curve.bezierSegments()) appendCubics(bezier, error, 0, trim, made);
    }
  }
  return result;
}

}  // namespace trimlab

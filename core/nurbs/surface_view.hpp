// Evaluation of a rational B-spline surface in double precision, for the host and for kernels.
#pragma once

#include "core/math/lanes.hpp"
#include "core/nurbs/basis.hpp"
#include "core/nurbs/control_point.hpp"

namespace trimlab {

/// A point on a surface with its first derivatives.
struct SurfacePoint {
  glm::dvec3 position;
  glm::dvec3 alongU;
  glm::dvec3 alongV;
};

/// A surface that lives elsewhere. Axis 0 is u and axis 1 is v; control points run along u first.
struct SurfaceView {
  std::array<KnotsView, 2> knots;
  const glm::dvec4* points;

  TRIMLAB_HOST_DEVICE const glm::dvec4& point(int i, int j) const { return points[j * knots[0].pointCount + i]; }
  TRIMLAB_HOST_DEVICE glm::ivec2 spansFrom(const glm::dvec2& uv) const {
    return {knots[0].spanFrom(uv.x), knots[1].spanFrom(uv.y)};
  }

  /// Evaluates the polynomial piece of `spans`, which decides the side at a crease.
  TRIMLAB_OUTLINED_ON_GPU SurfacePoint evaluate(const glm::dvec2& uv, const glm::ivec2& spans) const {
    BasisRow valuesV, slopesV;
    withConstantDegree(knots[1].degree, [&](auto degreeV) {
      basisWithSlopes(knots[1], degreeV, spans.y, uv.y, valuesV.data(), slopesV.data());
    });
    Double4 sum{}, sumU{}, sumV{};
    withConstantDegree(knots[0].degree, [&](auto constant) {
      const int degreeU = constant;
      BasisRow valuesU, slopesU;
      basisWithSlopes(knots[0], degreeU, spans.x, uv.x, valuesU.data(), slopesU.data());
      const glm::dvec4* source = &point(spans.x - degreeU, spans.y - knots[1].degree);
      for (int j = 0; j <= knots[1].degree; ++j, source += knots[0].pointCount) {
        Double4 row{}, rowU{};
        TRIMLAB_UNROLL
        for (int i = 0; i <= degreeU; ++i) {
          const Double4 control = source[i].w * Double4{source[i].x, source[i].y, source[i].z, 1.0};
          row += valuesU[i] * control;
          rowU += slopesU[i] * control;
        }
        sum += valuesV[j] * row;
        sumU += valuesV[j] * rowU;
        sumV += slopesV[j] * row;
      }
    });
    const double inverse = 1 / sum[3];
    const Double4 position = sum * inverse;
    const Double4 alongU = (sumU - sumU[3] * position) * inverse;
    const Double4 alongV = (sumV - sumV[3] * position) * inverse;
    return {
        {position[0], position[1], position[2]}, {alongU[0], alongU[1], alongU[2]}, {alongV[0], alongV[1], alongV[2]}};
  }

  TRIMLAB_HOST_DEVICE SurfacePoint evaluate(const glm::dvec2& uv) const { return evaluate(uv, spansFrom(uv)); }

  /// Cheaper than `evaluate`, and gives the same position.
  TRIMLAB_HOST_DEVICE glm::dvec3 position(const glm::dvec2& uv) const {
    const glm::ivec2 spans = spansFrom(uv);
    std::array<BasisRow, 2> values;
    for (int axis = 0; axis < 2; ++axis)
      basisDerivative(knots[axis], knots[axis].degree, spans[axis], uv[axis], 0, values[axis].data());
    glm::dvec4 sum(0);
    for (int j = 0; j <= knots[1].degree; ++j) {
      glm::dvec4 row(0);
      for (int i = 0; i <= knots[0].degree; ++i)
        row += values[0][i] * weighted(point(spans.x - knots[0].degree + i, spans.y - knots[1].degree + j));
      sum += values[1][j] * row;
    }
    return glm::dvec3(sum) * (1 / sum.w);
  }

  /// The unit normal, given `here` = evaluate(uv). Where a derivative vanishes, as at a pole or on a collapsed edge,
  /// it is the limit from inside the span. Zero only where the surface has no area.
  TRIMLAB_HOST_DEVICE glm::dvec3 normal(const glm::dvec2& uv, const SurfacePoint& here) const {
    return normal(uv, spansFrom(uv), here);
  }

  TRIMLAB_HOST_DEVICE glm::dvec3 normal(const glm::dvec2& uv, const glm::ivec2& spans, SurfacePoint here) const {
    const glm::dvec2 low(knots[0][spans.x], knots[1][spans.y]);
    const glm::dvec2 width = glm::dvec2(knots[0][spans.x + 1], knots[1][spans.y + 1]) - low;
    double nudge = 1e-6;
    for (int attempt = 0; attempt < 4; ++attempt) {
      const glm::dvec3 acrossU = here.alongU * width.x;
      const glm::dvec3 acrossV = here.alongV * width.y;
      const glm::dvec3 direction = glm::cross(acrossU, acrossV);
      const double area = glm::length(direction);
      if (area > 1e-8 * (glm::dot(acrossU, acrossU) + glm::dot(acrossV, acrossV)) || (attempt == 3 && area > 0)) {
        return direction * (1 / area);
      }
      here = evaluate(uv + (low + width * 0.5 - uv) * nudge, spans);
      nudge *= 100;
    }
    return glm::dvec3(0);
  }
};

}  // namespace trimlab

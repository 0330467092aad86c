// Row-wise evaluation: the surface is reduced once to a curve, and each point of the row is then a point of that curve.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.1.
#pragma once

#include "core/math/box.hpp"
#include "core/nurbs/surface_view.hpp"

namespace trimlab::techniques::vregion {

/// The span of a parameter that lies inside a tile, which decides the side at a crease on the tile's border.
TRIMLAB_HOST_DEVICE inline int spanWithin(const SurfaceView& surface, const Box2& tile, int axis, double t) {
  return t >= tile.max[axis] ? surface.knots[axis].spanUpTo(t) : surface.knots[axis].spanFrom(t);
}

/// A line of constant u or v on a surface. It keeps the control points of the span that it was last in.
class IsoCurve {
 public:
  /// The curve runs along `axis`, where the other parameter is `level`. Derivatives that are not asked for may be zero.
  TRIMLAB_HOST_DEVICE void moveTo(int axis, double level, bool withDerivatives) {
    axis_ = axis;
    level_ = level;
    withDerivatives_ = withDerivatives;
    spans_ = {-1, -1};
  }

  TRIMLAB_HOST_DEVICE glm::dvec2 uvAt(double t) const {
    return axis_ == 0 ? glm::dvec2(t, level_) : glm::dvec2(level_, t);
  }
  /// Those of the last point.
  TRIMLAB_HOST_DEVICE const glm::ivec2& spans() const { return spans_; }

  TRIMLAB_OUTLINED_ON_GPU SurfacePoint at(const SurfaceView& surface, const Box2& tile, double t) {
    const KnotsView& knots = surface.knots[axis_];
    // A GPU would have to reserve room for the highest degree for each of its threads.
    if (knots.degree > highestLowDegree || surface.knots[1 - axis_].degree > highestLowDegree) {
      spans_ = {spanWithin(surface, tile, 0, uvAt(t).x), spanWithin(surface, tile, 1, uvAt(t).y)};
      return surface.evaluate(uvAt(t), spans_);
    }
    if (spans_[axis_] < 0 || t < knots[spans_[axis_]] || t > knots[spans_[axis_] + 1]) reduce(surface, tile, t);
    glm::dvec4 sum(0), along(0), across(0);
    withConstantDegree(knots.degree, [&](auto degree) {
      ShortRow values, slopes;
      findBasis(knots, degree, spans_[axis_], t, values, slopes);
      for (int i = 0; i <= degree; ++i) sum += values[i] * points_[i];
      for (int i = 0; i <= degree && withDerivatives_; ++i) {
        along += slopes[i] * points_[i];
        across += values[i] * slopes_[i];
      }
    });
    const double inverse = 1 / sum.w;
    const glm::dvec3 position = glm::dvec3(sum) * inverse;
    if (!withDerivatives_) return {position, glm::dvec3(0), glm::dvec3(0)};
    const auto slopeOf = [&](const glm::dvec4& slope) { return (glm::dvec3(slope) - slope.w * position) * inverse; };
    return {position, slopeOf(axis_ == 0 ? along : across), slopeOf(axis_ == 0 ? across : along)};
  }

 private:
  using ShortRow = std::array<double, highestLowDegree + 1>;

  TRIMLAB_HOST_DEVICE void findBasis(const KnotsView& knots, int degree, int span, double t, ShortRow& values,
                                     ShortRow& slopes) const {
    if (withDerivatives_) return basisWithSlopes(knots, degree, span, t, values.data(), slopes.data());
    basisDerivative(knots, degree, span, t, 0, values.data());
  }

  TRIMLAB_HOST_DEVICE void reduce(const SurfaceView& surface, const Box2& tile, double t) {
    const int other = 1 - axis_;
    const KnotsView& knots = surface.knots[other];
    if (spans_[other] < 0) {
      spans_[other] = spanWithin(surface, tile, other, level_);
      withConstantDegree(knots.degree, [&](auto degree) {
        findBasis(knots, degree, spans_[other], level_, valuesAcross_, slopesAcross_);
      });
    }
    spans_[axis_] = spanWithin(surface, tile, axis_, t);
    const glm::ivec2 strides(1, surface.knots[0].pointCount);
    const glm::dvec4* first = &surface.point(spans_.x - surface.knots[0].degree, spans_.y - surface.knots[1].degree);
    for (int i = 0; i <= surface.knots[axis_].degree; ++i) {
      glm::dvec4 point(0), slope(0);
      for (int j = 0; j <= knots.degree; ++j) {
        const glm::dvec4 control = weighted(first[i * strides[axis_] + j * strides[other]]);
        point += valuesAcross_[j] * control;
        if (withDerivatives_) slope += slopesAcross_[j] * control;
      }
      points_[i] = point;
      slopes_[i] = slope;
    }
  }

  int axis_ = 0;
  bool withDerivatives_ = false;
  double level_ = 0;
  glm::ivec2 spans_{-1};
  ShortRow valuesAcross_, slopesAcross_;
  /// The curve's weighted control points, and their derivatives across it.
  std::array<glm::dvec4, highestLowDegree + 1> points_, slopes_;
};

}  // namespace trimlab::techniques::vregion

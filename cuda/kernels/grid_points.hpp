// Multiplies basis grids with control points.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 5 and 6.
#pragma once

#include "core/math/lanes.hpp"
#include "cuda/kernels/tiles.hpp"

namespace trimlab {

struct GridVertex {
  /// Both vectors are in eye space, and the normal is not of unit length.
  glm::vec3 position;
  glm::vec3 normal;
  /// The vertex's steps along u and v within its tile, in 16 bits each.
  std::uint32_t steps;
  int tile;
};

/// The control points of one row of the grid that weigh on one span: columns of the tile's net, summed along v.
/// `Degree` is that along u, or 0 for any.
template <int Degree>
class RowCurve {
 public:
  TRIMLAB_HOST_DEVICE RowCurve(const TileRecord& tile, const glm::vec2* basisV, const glm::vec4* net)
      : degrees_(tile.degrees),
        stride_(tile.pointsAlongU),
        basisV_(basisV + 1),
        net_(net + static_cast<int>(basisV[0].x) * stride_) {}

  /// `basis` is a sample of the grid along u. Poles are looked for only where `inwards` is not zero.
  TRIMLAB_HOST_DEVICE void evaluate(const glm::vec2* basis, const glm::ivec2& inwards, GridVertex& vertex) {
    if (basis[0].x != first_) moveTo(basis[0].x);
    Float4 sum{}, sumU{}, sumV{};
    const int last = degree();
    TRIMLAB_UNROLL
    for (int i = 0; i <= last; ++i) {
      sum += basis[i + 1].x * points_[i];
      sumU += basis[i + 1].y * points_[i];
      sumV += basis[i + 1].x * slopes_[i];
    }
    const Float4 point = sum * (1 / sum[3]);
    Float4 alongU = sumU - sumU[3] * point;
    Float4 alongV = sumV - sumV[3] * point;
    if ((inwards.x | inwards.y) != 0) {
      // At a pole one derivative vanishes, and just inside the tile it points along the mixed derivative.
      Float4 sumUV{};
      for (int i = 0; i <= degree(); ++i) sumUV += basis[i + 1].y * slopes_[i];
      const Float4 twist = sumUV - sumUV[3] * point - (sumU[3] * alongV + sumV[3] * alongU) / sum[3];
      const float least = 1e-5F * squared(twist);
      if (inwards.y != 0 && squared(alongU) < least) alongU = static_cast<float>(inwards.y) * twist;
      if (inwards.x != 0 && squared(alongV) < least) alongV = static_cast<float>(inwards.x) * twist;
    }
    const Float4 normal = turned(alongU * turned(alongV) - turned(alongU) * alongV);
    vertex.position = {point[0], point[1], point[2]};
    vertex.normal = {normal[0], normal[1], normal[2]};
  }

 private:
  TRIMLAB_HOST_DEVICE static float squared(const Float4& a) { return a[0] * a[0] + a[1] * a[1] + a[2] * a[2]; }
  TRIMLAB_HOST_DEVICE static Float4 turned(const Float4& a) { return Float4{a[1], a[2], a[0], a[3]}; }
  TRIMLAB_HOST_DEVICE int degree() const { return Degree > 0 ? Degree : degrees_.x; }

  TRIMLAB_HOST_DEVICE void moveTo(float first) {
    const int kept = first == first_ + 1 ? degree() : 0;
    first_ = first;
    for (int i = 0; i <= degree(); ++i) {
      Float4 point = i < kept ? points_[i + 1] : Float4{}, slope = i < kept ? slopes_[i + 1] : Float4{};
      for (int j = 0; j <= degrees_.y && i >= kept; ++j) {
        const glm::vec4& source = net_[j * stride_ + static_cast<int>(first) + i];
        const Float4 control{source.x, source.y, source.z, source.w};
        point += basisV_[j].x * control;
        slope += basisV_[j].y * control;
      }
      points_[i] = point;
      slopes_[i] = slope;
    }
  }

  glm::ivec2 degrees_;
  int stride_;
  const glm::vec2* basisV_;
  const glm::vec4* net_;
  float first_ = -2;
  std::array<Float4, (Degree > 0 ? Degree : degreeRoom) + 2> points_, slopes_;
};

/// The basis grids and the control points of a plan's tiles.
struct TileGrids {
  GridSpans spans;
  DeviceSpan<const TileRecord> tiles;
  DeviceSpan<const glm::vec2> basis;
  DeviceSpan<const glm::vec4> nets;

  /// Calls `visit(number, vertex)` for each vertex of a span.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void evaluate(const GridSpan& span, const Visit& visit) const {
    // Constant degrees let the compiler unroll the sums.
    switch (tiles[span.tile].degrees.x) {
      case 1:
        return evaluateWith<1>(span, visit);
      case 2:
        return evaluateWith<2>(span, visit);
      case 3:
        return evaluateWith<3>(span, visit);
      default:
        return evaluateWith<0>(span, visit);
    }
  }

  template <int Degree, class Visit>
  TRIMLAB_HOST_DEVICE void evaluateWith(const GridSpan& span, const Visit& visit) const {
    const TileRecord tile = tiles[span.tile];
    const glm::ivec2 last = span.side - 1;
    // A grid of one step leaves out the sample in the middle; see `gridSteps`.
    const glm::ivec2 strides = glm::ivec2(last.x == 1 ? 2 : 1, last.y == 1 ? 2 : 1) * (tile.degrees + 2);
    RowCurve<Degree> curve(tile, &basis[tile.grids.y + span.row * strides.y], &nets[tile.firstPoint]);
    const auto inwards = [](int step, int lastStep) { return step == 0 ? 1 : (step == lastStep ? -1 : 0); };
    for (int step = span.first; step < span.past; ++step) {
      GridVertex vertex;
      curve.evaluate(&basis[tile.grids.x + step * strides.x], {inwards(step, last.x), inwards(span.row, last.y)},
                     vertex);
      vertex.steps = step | span.row << 16;
      vertex.tile = span.tile;
      visit(span.rowStart + step, vertex);
    }
  }
};

/// The cosine between the normal and the way to the eye; 0 where there is no normal.
TRIMLAB_HOST_DEVICE inline float facingOf(const GridVertex& vertex, bool orthographic) {
  // Squares of squares would leave a float's range, so the normal is scaled down first.
  const glm::vec3 size = glm::abs(vertex.normal);
  const glm::vec3 normal = vertex.normal * (1 / (size.x + size.y + size.z + 1e-37F));
  const glm::vec3 sight = orthographic ? glm::vec3(0, 0, 1) : -vertex.position;
  return glm::dot(normal, sight) / glm::sqrt(glm::dot(normal, normal) * glm::dot(sight, sight) + 1e-37F);
}

/// The facings alone, of the tiles that can have a silhouette.
struct MeasureFacing {
  static constexpr bool evaluatesSplines = true;

  TileGrids grids;
  DeviceSpan<const FaceView> faces;
  bool orthographic;
  DeviceSpan<float> facings;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const GridSpan span = grids.spans[index];
    if (faces[grids.tiles[span.tile].face].flat != 0) return;
    grids.evaluate(span,
                   [&](int number, const GridVertex& vertex) { facings[number] = facingOf(vertex, orthographic); });
  }
};

}  // namespace trimlab

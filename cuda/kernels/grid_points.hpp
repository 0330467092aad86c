// Multiplies basis grids with control points.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 5 and 6.
#pragma once

#include "core/math/lanes.hpp"
#include "cuda/kernels/item_lanes.hpp"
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

/// The cosine between the normal and the way to the eye; 0 where there is no normal.
TRIMLAB_HOST_DEVICE inline float facingOf(const GridVertex& vertex, bool orthographic) {
  // Squares of squares would leave a float's range, so the normal is scaled down first.
  const glm::vec3 size = glm::abs(vertex.normal);
  const glm::vec3 normal = vertex.normal * (1 / (size.x + size.y + size.z + 1e-37F));
  const glm::vec3 sight = orthographic ? glm::vec3(0, 0, 1) : -vertex.position;
  return glm::dot(normal, sight) / glm::sqrt(glm::dot(normal, normal) * glm::dot(sight, sight) + 1e-37F);
}

#ifndef __CUDACC__
/// The same for neighbouring vertices.
struct GridVertices {
  ItemVectors<float> positions;
  ItemVectors<float> normals;

  ItemLanes<float> facings(bool orthographic) const {
    const ItemVectors<float> scaled = normals * (1.0F / (abs(normals.x) + abs(normals.y) + abs(normals.z) + 1e-37F));
    const ItemVectors<float> sight = orthographic ? ItemVectors<float>{0.0F, 0.0F, 1.0F} : positions * -1.0F;
    return dot(scaled, sight) / sqrt(dot(scaled, scaled) * dot(sight, sight) + 1e-37F);
  }
};
#endif

/// The control points of one row of the grid that weigh on one span: columns of the tile's net, summed along v.
/// `Degree` is that along u, or 0 for any.
template <int Degree>
class RowCurve {
 public:
  TRIMLAB_HOST_DEVICE RowCurve(const TileRecord& tile, const glm::vec2* basisV, const glm::vec4* net)
      : degrees_(tile.degrees),
        stride_(tile.pointsAlongU),
        netDepth_(tile.netDepth),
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
    vertex.position = {point[0], point[1], point[2] - netDepth_};
    vertex.normal = {normal[0], normal[1], normal[2]};
  }

#ifndef __CUDACC__
  /// The same for `count` samples that are `stride` apart, lie in one span and are off the tile's border.
  GridVertices evaluateRun(const glm::vec2* basis, int stride, int count) {
    using Lanes = ItemLanes<float>;
    if (basis[0].x != first_) moveTo(basis[0].x);
    const auto spread = [](const Float4& point) { return ItemSums<float>{{point[0], point[1], point[2]}, point[3]}; };
    ItemSums<float> sum, sumU, sumV;
    for (int i = 0; i <= degree(); ++i) {
      const auto entryOf = [&](int lane) -> const glm::vec2& {
        return basis[glm::min(lane, count - 1) * stride + i + 1];
      };
      const Lanes values = Lanes::of([&](int lane) { return entryOf(lane).x; });
      sum.add(values, spread(points_[i]));
      sumU.add(Lanes::of([&](int lane) { return entryOf(lane).y; }), spread(points_[i]));
      sumV.add(values, spread(slopes_[i]));
    }
    const ItemVectors<float> points = sum.point * (1.0F / sum.weight);
    return {{points.x, points.y, points.z - netDepth_},
            cross(sumU.point - points * sumU.weight, sumV.point - points * sumV.weight)};
  }
#endif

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
  float netDepth_;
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

  /// Calls `visit(number, vertex, facing)` for each vertex of a span.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void evaluate(const GridSpan& span, bool orthographic, const Visit& visit) const {
    // Constant degrees let the compiler unroll the sums.
    switch (tiles[span.tile].degrees.x) {
      case 1:
        return evaluateWith<1>(span, orthographic, visit);
      case 2:
        return evaluateWith<2>(span, orthographic, visit);
      case 3:
        return evaluateWith<3>(span, orthographic, visit);
      default:
        return evaluateWith<0>(span, orthographic, visit);
    }
  }

  template <int Degree, class Visit>
  TRIMLAB_HOST_DEVICE void evaluateWith(const GridSpan& span, bool orthographic, const Visit& visit) const {
    const TileRecord tile = tiles[span.tile];
    const glm::ivec2 last = span.side - 1;
    // A grid of one step leaves out the sample in the middle; see `gridSteps`.
    const glm::ivec2 strides = glm::ivec2(last.x == 1 ? 2 : 1, last.y == 1 ? 2 : 1) * (tile.degrees + 2);
    RowCurve<Degree> curve(tile, &basis[tile.grids.y + span.row * strides.y], &nets[tile.firstPoint]);
    const auto inwards = [](int step, int lastStep) { return step == 0 ? 1 : (step == lastStep ? -1 : 0); };
    const auto basisAt = [&](int step) { return &basis[tile.grids.x + step * strides.x]; };
    const auto emit = [&](int step, const glm::vec3& position, const glm::vec3& normal, float facing) {
      visit(span.rowStart + step,
            GridVertex{position, normal, static_cast<std::uint32_t>(step | span.row << 16), span.tile}, facing);
    };
    for (int step = span.first; step < span.past; ++step) {
      const glm::ivec2 border(inwards(step, last.x), inwards(span.row, last.y));
#ifndef __CUDACC__
      // Lanes pay from about this many vertices on.
      constexpr int fewestInRun = 3;
      const int most =
          border == glm::ivec2(0) ? glm::min(glm::min(span.past, last.x) - step, ItemLanes<float>::count) : 0;
      int count = 0;
      while (count < most && basisAt(step + count)->x == basisAt(step)->x) ++count;
      if (count >= fewestInRun) {
        const GridVertices run = curve.evaluateRun(basisAt(step), strides.x, count);
        const ItemLanes<float> facings = run.facings(orthographic);
        const auto of = [](const ItemVectors<float>& all, int lane) {
          return glm::vec3(all.x[lane], all.y[lane], all.z[lane]);
        };
        for (int lane = 0; lane < count; ++lane)
          emit(step + lane, of(run.positions, lane), of(run.normals, lane), facings[lane]);
        step += count - 1;
        continue;
      }
#endif
      GridVertex vertex;
      curve.evaluate(basisAt(step), border, vertex);
      emit(step, vertex.position, vertex.normal, facingOf(vertex, orthographic));
    }
  }
};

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
    grids.evaluate(span, orthographic,
                   [&](int number, const GridVertex& /*vertex*/, float facing) { facings[number] = facing; });
  }
};

}  // namespace trimlab

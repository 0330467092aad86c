// Multiplies basis grids with control points.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 5 and 6.
#pragma once

#include "cuda/kernels/tiles.hpp"

namespace trimlab {

struct GridVertex {
  /// In eye space. The normal is not of unit length.
  glm::vec3 position;
  glm::vec3 normal;
  /// Its steps along u and v within its tile, in 16 bits each.
  std::uint32_t steps;
  int tile;
};

/// The last few columns of a tile's control points, each summed along v for one row of the grid.
class RowCurve {
 public:
  TRIMLAB_HOST_DEVICE RowCurve(const TileRecord& tile, const glm::vec2* basis, const glm::vec4* net)
      : degree_(tile.degrees.y),
        stride_(tile.net.y),
        basis_(basis + 1),
        net_(net + static_cast<int>(basis[0].x) * stride_) {}

  /// Columns must be asked for in rising order, or be among the last `kept`.
  TRIMLAB_HOST_DEVICE void reach(int first, int last) {
    for (next_ = glm::max(next_, first); next_ <= last; ++next_) {
      glm::vec4 point(0), slope(0);
      for (int j = 0; j <= degree_; ++j) {
        point += basis_[j].x * net_[j * stride_ + next_];
        slope += basis_[j].y * net_[j * stride_ + next_];
      }
      points[next_ % kept] = point;
      slopes[next_ % kept] = slope;
    }
  }

  static constexpr unsigned kept = 128;
  std::array<glm::vec4, kept> points, slopes;

 private:
  int degree_;
  int stride_;
  const glm::vec2* basis_;
  const glm::vec4* net_;
  int next_ = 0;
};

/// Writes one row of a tile's vertices, and the triangles above it.
struct EvaluateGridRows {
  DeviceSpan<const TileRecord> tiles;
  int tileCount;
  TileOffsets offsets;
  DeviceSpan<const glm::vec2> grid;
  DeviceSpan<const glm::vec4> nets;
  DeviceSpan<GridVertex> vertices;
  DeviceSpan<glm::ivec3> triangles;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, tileCount, [&](int tile) { return offsets[tile].w; });
    const TileRecord tile = tiles[owner];
    const int row = index - offsets[owner].w;
    const int first = offsets[owner].y + row * (tile.levels.x + 1);
    // Constant degrees let the compiler unroll the sums.
    switch (tile.degrees.x) {
      case 1:
        writeVertices<1>(tile, row, first);
        break;
      case 2:
        writeVertices<2>(tile, row, first);
        break;
      case 3:
        writeVertices<3>(tile, row, first);
        break;
      default:
        writeVertices<0>(tile, row, first);
    }
    const DeviceSpan<glm::ivec3> out = triangles.from(offsets[owner].z + 2 * row * tile.levels.x);
    for (int i = 0; i < tile.levels.x && row < tile.levels.y; ++i) {
      const int above = first + i + tile.levels.x + 1;
      out[2 * i] = {first + i, first + i + 1, above + 1};
      out[2 * i + 1] = {first + i, above + 1, above};
    }
  }

  template <int Degree>
  TRIMLAB_HOST_DEVICE void writeVertices(const TileRecord& tile, int row, int firstVertex) const {
    const int degree = Degree > 0 ? Degree : tile.degrees.x;
    const glm::ivec2 strides = glm::max(tile.levels, 2) / tile.levels * (tile.degrees + 2);
    RowCurve curve(tile, &grid[tile.grids.y + row * strides.y], &nets[tile.net.x]);
    for (int step = 0; step <= tile.levels.x; ++step) {
      const glm::vec2* basis = &grid[tile.grids.x + step * strides.x];
      const auto first = static_cast<unsigned>(basis[0].x);
      curve.reach(static_cast<int>(first), static_cast<int>(first) + degree);
      glm::vec4 sum(0), sumU(0), sumV(0);
      for (int i = 0; i <= degree; ++i) {
        sum += basis[i + 1].x * curve.points[(first + i) % RowCurve::kept];
        sumU += basis[i + 1].y * curve.points[(first + i) % RowCurve::kept];
        sumV += basis[i + 1].x * curve.slopes[(first + i) % RowCurve::kept];
      }
      const glm::vec4 point = sum * (1 / sum.w);
      glm::vec3 alongU(sumU - sumU.w * point);
      glm::vec3 alongV(sumV - sumV.w * point);
      const glm::ivec2 place(step, row);
      const glm::ivec2 inwards =
          glm::ivec2(glm::equal(place, glm::ivec2(0))) - glm::ivec2(glm::equal(place, tile.levels));
      if (inwards != glm::ivec2(0)) {
        // At a pole one derivative vanishes, and just inside the tile it points along the mixed derivative.
        glm::vec4 sumUV(0);
        for (int i = 0; i <= degree; ++i) sumUV += basis[i + 1].y * curve.slopes[(first + i) % RowCurve::kept];
        const glm::vec3 twist = glm::vec3(sumUV - sumUV.w * point) - (sumU.w * alongV + sumV.w * alongU) / sum.w;
        const float least = 1e-5F * glm::dot(twist, twist);
        if (inwards.y != 0 && glm::dot(alongU, alongU) < least) alongU = static_cast<float>(inwards.y) * twist;
        if (inwards.x != 0 && glm::dot(alongV, alongV) < least) alongV = static_cast<float>(inwards.x) * twist;
      }
      vertices[firstVertex + step] = {point, glm::cross(alongU, alongV), static_cast<std::uint32_t>(step | row << 16),
                                      tile.index};
    }
  }
};

/// Equal steps over the whole of one curve.
struct CurveSamples {
  KnotsView knots;
  int steps;

  TRIMLAB_HOST_DEVICE BasisSample operator()(int index) const {
    return {{knots, knots.start(), knots.end()}, knots.spanUpTo(knots.end()), index, steps, 0, 0, 0};
  }
};

struct EvaluateCurvePoints {
  int degree;
  DeviceSpan<const glm::vec2> grid;
  DeviceSpan<const glm::dvec4> controlPoints;
  DeviceSpan<glm::vec3> points;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const DeviceSpan<const glm::vec2> basis = grid.from(index * (degree + 2));
    glm::dvec4 sum(0);
    for (int i = 0; i <= degree; ++i)
      sum += static_cast<double>(basis[i + 1].x) * weighted(controlPoints[static_cast<int>(basis[0].x) + i]);
    points[index] = glm::dvec3(sum) / sum.w;
  }
};

}  // namespace trimlab

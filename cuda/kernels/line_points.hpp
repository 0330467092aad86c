// Puts the points of the boundary lines on their surfaces.
#pragma once

#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/item_lanes.hpp"

namespace trimlab {

#ifndef __CUDACC__
/// `SurfaceView::evaluate` and `normal`, for points of one span.
struct SurfacePoints {
  using Lanes = ItemLanes<double>;

  ItemVectors<double> positions;
  ItemVectors<double> normals;
  /// No derivative vanishes, so the normals are right.
  bool areRegular = true;

  SurfacePoints(const SurfaceView& surface, const glm::ivec2& spans, const Lanes& u, const Lanes& v) {
    const KnotsView &knotsU = surface.knots[0], &knotsV = surface.knots[1];
    std::array<Lanes, degreeRoom + 1> valuesU, slopesU, valuesV, slopesV;
    basisWithSlopes(knotsU, knotsU.degree, spans.x, u, valuesU.data(), slopesU.data());
    basisWithSlopes(knotsV, knotsV.degree, spans.y, v, valuesV.data(), slopesV.data());
    ItemSums<double> sum, sumU, sumV;
    for (int j = 0; j <= knotsV.degree; ++j) {
      ItemSums<double> row, rowU;
      for (int i = 0; i <= knotsU.degree; ++i) {
        const glm::dvec4 point = weighted(surface.point(spans.x - knotsU.degree + i, spans.y - knotsV.degree + j));
        const ItemSums<double> control{{point.x, point.y, point.z}, point.w};
        row.add(valuesU[i], control);
        rowU.add(slopesU[i], control);
      }
      sum.add(valuesV[j], row);
      sumU.add(valuesV[j], rowU);
      sumV.add(slopesV[j], row);
    }
    const Lanes inverse = 1.0 / sum.weight;
    positions = sum.point * inverse;
    const auto acrossU = (sumU.point - positions * sumU.weight) * inverse * (knotsU[spans.x + 1] - knotsU[spans.x]);
    const auto acrossV = (sumV.point - positions * sumV.weight) * inverse * (knotsV[spans.y + 1] - knotsV[spans.y]);
    const ItemVectors<double> direction = cross(acrossU, acrossV);
    const Lanes area = sqrt(dot(direction, direction)), least = 1e-8 * (dot(acrossU, acrossU) + dot(acrossV, acrossV));
    for (int lane = 0; lane < Lanes::count; ++lane) areRegular = areRegular && area[lane] > least[lane];
    normals = direction * (1.0 / area);
  }
};
#endif

struct EvaluateLinePoints {
  static constexpr bool evaluatesSplines = true;

  SceneView scene;
  DeviceSpan<const LinePoint> points;
  Extent count;
  DeviceSpan<LineVertex> vertices;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
#ifdef __CUDACC__
    evaluateOne(index);
#else
    // On the CPU, one item in each group does the work of all.
    constexpr int group = 16;
    if (index % group != 0) return;
    for (const int past = glm::min(index + group, count.get()); index < past;) index += evaluateSome(index, past);
#endif
  }

  TRIMLAB_HOST_DEVICE void evaluateOne(int index) const {
    const auto [uv, placement, stroke] = points[index];
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const glm::ivec2 spans = face.surface.spansFrom(uv);
    const SurfacePoint point = face.surface.evaluate(uv, spans);
    write(index, pose(point.position),
          pose.linear * face.surface.normal(uv, spans, point) * (face.outwards / pose.scale));
  }

  TRIMLAB_HOST_DEVICE void write(int index, const glm::dvec3& position, const glm::dvec3& normal) const {
    const LinePoint& point = points[index];
    vertices[index] = {position, packNormalOf(point.stroke, normal), scene.placements[point.placement].colour,
                       point.placement};
  }

#ifndef __CUDACC__
  /// Takes the points from `first` on that share its span, or as many as fill the lanes. Returns how many.
  int evaluateSome(int first, int past) const {
    using Lanes = ItemLanes<double>;
    const int placement = points[first].placement;
    const FaceView& face = scene.faceOf(placement);
    const glm::ivec2 spans = face.surface.spansFrom(points[first].uv);
    int taken = 1;
    while (taken < glm::min(past - first, Lanes::count) && points[first + taken].placement == placement &&
           face.surface.spansFrom(points[first + taken].uv) == spans)
      ++taken;
    if (taken > 1) {
      const auto along = [&](int axis) {
        return Lanes::of([&](int lane) { return points[first + glm::min(lane, taken - 1)].uv[axis]; });
      };
      const SurfacePoints found(face.surface, spans, along(0), along(1));
      const Pose& pose = scene.poseOf(placement);
      const auto spread = [](const glm::dvec3& vector) { return ItemVectors<double>{vector.x, vector.y, vector.z}; };
      const auto turned = [&](const ItemVectors<double>& vectors) {
        return spread(pose.linear[0]) * vectors.x + spread(pose.linear[1]) * vectors.y +
               spread(pose.linear[2]) * vectors.z;
      };
      const auto positions = turned(found.positions) + spread(pose.offset),
                 normals = turned(found.normals) * (face.outwards / pose.scale);
      for (int lane = 0; lane < taken && found.areRegular; ++lane)
        write(first + lane, {positions.x[lane], positions.y[lane], positions.z[lane]},
              {normals.x[lane], normals.y[lane], normals.z[lane]});
      if (found.areRegular) return taken;
    }
    evaluateOne(first);
    return 1;
  }
#endif
};

}  // namespace trimlab

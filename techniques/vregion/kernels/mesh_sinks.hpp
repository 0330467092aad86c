// Triangulation runs twice: once into a sink that counts, and once into one that evaluates and writes. Both number
// their vertices consecutively, and take triangles anticlockwise in (u, v).
#pragma once

#include "techniques/vregion/kernels/iso_curve.hpp"
#include "techniques/vregion/kernels/monotone_polygon.hpp"
#include "techniques/vregion/kernels/trim_points.hpp"

namespace trimlab::techniques::vregion {

struct CountingSink {
  MeshCounts next{};

  TRIMLAB_HOST_DEVICE void useLine(int /*line*/, int /*axis*/, double /*level*/) {}
  TRIMLAB_HOST_DEVICE int addOnLine(int /*line*/, double /*t*/) { return next.vertices++; }
  TRIMLAB_HOST_DEVICE int add(const glm::dvec2& /*uv*/) { return next.vertices++; }
  TRIMLAB_HOST_DEVICE int add(const TrimPoint& /*point*/) { return next.vertices++; }
  TRIMLAB_HOST_DEVICE void addTriangle(int /*a*/, int /*b*/, int /*c*/) { ++next.elements; }
  TRIMLAB_HOST_DEVICE void addPolygon(const MonotonePolygon& polygon) { next.elements += polygon.triangleCount(); }
};

struct MeshSpans {
  DeviceSpan<LineVertex> vertices;
  DeviceSpan<VertexNote> notes;
  DeviceSpan<glm::ivec3> triangles;
  bool orthographic;
};

class WritingSink {
 public:
  TRIMLAB_HOST_DEVICE WritingSink(const PlacedRegions& regions, const SteppedTile& tile, const MeshSpans& mesh,
                                  const MeshCounts& first)
      : next(first),
        mesh_(mesh),
        tile_(tile),
        surface_(regions.scene.faceOf(tile.placement).surface),
        hint_(regions.faceOf(tile.placement).hint),
        pose_(regions.scene.poseOf(tile.placement)),
        normalScale_(pose_.handedness / pose_.scale),
        outwards_(outwardSide(regions.scene.faceOf(tile.placement), pose_)),
        colour_(regions.scene.placements[tile.placement].colour) {}

  /// Line 0 or 1 then runs along `axis`, where the other parameter is `level`.
  TRIMLAB_HOST_DEVICE void useLine(int line, int axis, double level) { lines_[line].moveTo(axis, level, !hint_.known); }

  TRIMLAB_OUTLINED_WHOLE int addOnLine(int line, double t) {
    IsoCurve& curve = lines_[line];
    const SurfacePoint point = curve.at(surface_, tile_.uv, t);
    return write(curve.uvAt(t), point.position, normalAt(curve.uvAt(t), curve.spans(), point));
  }

  TRIMLAB_OUTLINED_WHOLE int add(const glm::dvec2& uv) {
    const glm::ivec2 spans(spanWithin(surface_, tile_.uv, 0, uv.x), spanWithin(surface_, tile_.uv, 1, uv.y));
    const SurfacePoint point = surface_.evaluate(uv, spans);
    return write(uv, point.position, normalAt(uv, spans, point));
  }

  TRIMLAB_HOST_DEVICE int add(const TrimPoint& point) { return write(point.uv, point.position, point.normal); }

  TRIMLAB_HOST_DEVICE void addTriangle(int a, int b, int c) { mesh_.triangles[next.elements++] = {a, b, c}; }
  TRIMLAB_HOST_DEVICE void addPolygon(const MonotonePolygon& polygon) {
    triangulateMonotone(polygon, mesh_.notes, [&](int a, int b, int c) { addTriangle(a, b, c); });
  }

  MeshCounts next;

 private:
  TRIMLAB_HOST_DEVICE glm::dvec3 normalAt(const glm::dvec2& uv, const glm::ivec2& spans, const SurfacePoint& at) const {
    return hint_.known ? hint_.at(at.position) : surface_.normal(uv, spans, at);
  }

  TRIMLAB_HOST_DEVICE int write(const glm::dvec2& uv, const glm::dvec3& position, const glm::dvec3& normal) {
    const glm::vec3 inEye = pose_(position);
    const glm::dvec3 turned = pose_.linear * normal * normalScale_;
    const glm::vec3 sight = mesh_.orthographic ? glm::vec3(0, 0, 1) : -inEye;
    const float facing = glm::dot(glm::vec3(turned), sight);
    // Just past the silhouette, the triangles can face the eye although the surface does not.
    constexpr float leastCosine = 0.05F;
    const bool isHidden = static_cast<float>(outwards_) * facing < 0 &&
                          facing * facing > leastCosine * leastCosine * glm::dot(sight, sight);
    mesh_.notes[next.vertices] = {uv, inEye, facing > 0, isHidden, 0};
    mesh_.vertices[next.vertices] = {inEye, packNormal(turned, 0), colour_, tile_.placement};
    return next.vertices++;
  }

  const MeshSpans& mesh_;
  const SteppedTile& tile_;
  const SurfaceView& surface_;
  const NormalHint& hint_;
  const Pose& pose_;
  /// It puts the normal on the side from which the triangles run anticlockwise, which a mirror changes.
  double normalScale_;
  int outwards_;
  std::uint32_t colour_;
  std::array<IsoCurve, 2> lines_;
};

}  // namespace trimlab::techniques::vregion

// The trim segments as lines on the surface. Drawn in the face's colour they close the sub-pixel gaps between faces;
// drawn dark they are the edges.
// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces", on drawing the trim boundary.
#pragma once

#include "cuda/kernels/occlusion.hpp"
#include "cuda/kernels/segments.hpp"
#include "cuda/kernels/totals.hpp"
#include "cuda/portable/glsl.hpp"

namespace trimlab {

struct LineVertex {
  /// The position is in eye space.
  glm::vec3 position;
  /// Four signed bytes: a normal in eye space, and a mark. A line has the outward normal, from which its face is seen
  /// on its left, and a mark that is positive for an edge, 0 for a seam and negative for a silhouette; see
  /// `SilhouetteMark`.
  std::uint32_t normal;
  std::uint32_t colour;
  int placement;
};
static_assert(sizeof(LineVertex) == 24);

template <class Real>
TRIMLAB_HOST_DEVICE std::uint32_t packNormal(const glm::vec<3, Real>& normal, int mark) {
  std::uint32_t packed = 127 * mark & 0xFF;
  for (int axis = 2; axis >= 0; --axis) packed = packed << 8 | (static_cast<int>(127 * normal[axis]) & 0xFF);
  return packed;
}

/// The same for a point of a loop. The stroke of a joint is told by how far the mark is below 127; see `inkOf`.
TRIMLAB_HOST_DEVICE inline std::uint32_t packNormalOf(Stroke stroke, const glm::dvec3& normal) {
  const int ink = glm::max(static_cast<int>(stroke) - static_cast<int>(Stroke::hidden), 0);
  return packNormal(normal, stroke == Stroke::edge || ink > 0 ? 1 : 0) - (ink << 24);
}

enum class SilhouetteMark : std::int8_t {
  untrimmed = glsl::untrimmedMark,
  trimmed = glsl::trimmedMark,
  uninked = glsl::uninkedMark
};

/// A face of a few pixels would vanish under its outline, and a crowd of them would turn black.
TRIMLAB_HOST_DEVICE inline SilhouetteMark silhouetteMarkOf(const FaceView& face, const Pose& pose, const View& view,
                                                           bool isTrimmed) {
  constexpr double leastDiagonalPixels = 12;
  const double depth = -pose(face.bounds.centre()).z;
  if (face.bounds.diagonal() * pose.scale * view.pixelsPerUnit(depth) < leastDiagonalPixels)
    return SilhouetteMark::uninked;
  return isTrimmed ? SilhouetteMark::trimmed : SilhouetteMark::untrimmed;
}

template <class Real>
TRIMLAB_HOST_DEVICE std::uint32_t packNormalOf(SilhouetteMark mark, const glm::vec<3, Real>& normal) {
  return packNormal(normal, 0) | static_cast<std::uint32_t>(mark) << 24;
}

TRIMLAB_HOST_DEVICE inline int markOf(std::uint32_t normal) { return static_cast<int>(normal) >> 24; }

/// The normal that `packNormal` packed, with a length of about 127.
TRIMLAB_HOST_DEVICE inline glm::vec3 unpackNormal(std::uint32_t packed) {
  return {static_cast<std::int8_t>(packed), static_cast<std::int8_t>(packed >> 8),
          static_cast<std::int8_t>(packed >> 16)};
}

/// Walks the points of one segment's lines. They break at every band, and within one at the band's own steps.
class SegmentWalker {
 public:
  TRIMLAB_HOST_DEVICE SegmentWalker(const SceneView& scene, const BandsView& bands, const TrimSegment& segment)
      : bands_(bands), segment_(segment), face_(scene.faceOf(segment.placement)), slack_(face_.slack()) {}

  TRIMLAB_HOST_DEVICE glm::dvec2 at(double s) const {
    return glm::clamp(unclamped(s), face_.domain.min, face_.domain.max);
  }

  /// Calls `visit(from, to, lines)` for each stretch in order. One that is out of view has no lines.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachStretch(const Visit& visit) const {
    for (double from = 0; from < 1;) {
      const double to = glm::min(nextBorder(from, 0), nextBorder(from, 1));
      const glm::dvec2 middle = at((from + to) / 2);
      const glm::dvec2 length = glm::abs(at(to) - at(from));
      glm::dvec2 steps(-1);
      for (int axis = 0; axis < 2; ++axis) {
        const auto include = [&](const Band& band) {
          steps[axis] = glm::max(steps[axis], length[axis] * band.level / band.width());
        };
        bands_.along(segment_.placement, axis)
            .forEachInView(middle[axis] - slack_[axis], middle[axis] + slack_[axis], include);
      }
      // Rounding must not add a step to a line along a whole band: its points are then the tile's own vertices.
      const bool drawn = steps.x >= 0 && steps.y >= 0 && segment_.stroke != Stroke::hidden;
      visit(from, to, !drawn ? 0 : stepsFor(glm::max(steps.x, steps.y) - 1e-3, countCeiling));
      from = to;
    }
  }

 private:
  TRIMLAB_HOST_DEVICE glm::dvec2 unclamped(double s) const { return segment_.from + (segment_.to - segment_.from) * s; }

  /// The first s after `from` at which the segment enters another band, or 1.
  TRIMLAB_HOST_DEVICE double nextBorder(double from, int axis) const {
    const BandRange range = bands_.along(segment_.placement, axis);
    const double change = segment_.to[axis] - segment_.from[axis];
    const double here = unclamped(from)[axis];
    const int band = change > 0 ? range.at(here + slack_[axis]) + 1 : range.at(here - slack_[axis]);
    if (band < range.first || band >= range.last) return 1;
    const double border = range.bands[band].from;
    if ((change > 0 ? segment_.to[axis] - border : border - segment_.to[axis]) <= slack_[axis]) return 1;
    const double s = (border - segment_.from[axis]) / change;
    return s > from ? s : 1;
  }

  const BandsView& bands_;
  const TrimSegment& segment_;
  const FaceView& face_;
  glm::dvec2 slack_;
};

/// The size of an indexed draw, whose elements are lines or triangles.
struct MeshCounts {
  int vertices;
  int elements;
};

struct MeshTotals {
  CounterSlot vertices;
  CounterSlot elements;

  TRIMLAB_HOST_DEVICE void set(const MeshCounts& totals) const {
    vertices.set(totals.vertices);
    elements.set(totals.elements);
  }
};

/// A segment's last vertex is the next one's first.
struct CountLines {
  SceneView scene;
  BandsView bands;
  DeviceSpan<const TrimSegment> segments;

  TRIMLAB_HOST_DEVICE MeshCounts operator()(int index) const {
    MeshCounts counts{segments[index].continues ? 0 : 1, 0};
    SegmentWalker(scene, bands, segments[index]).forEachStretch([&](double, double, int lines) {
      counts.vertices += glm::max(lines, 1);
      counts.elements += lines;
    });
    return counts;
  }
};

/// A vertex that is not yet on its surface.
struct LinePoint {
  glm::dvec2 uv;
  int placement;
  Stroke stroke;
};

struct WriteLines {
  SceneView scene;
  BandsView bands;
  DeviceSpan<const TrimSegment> segments;
  DeviceSpan<const MeshCounts> offsets;
  DeviceSpan<LinePoint> points;
  DeviceSpan<glm::ivec2> lines;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const TrimSegment& segment = segments[index];
    const SegmentWalker walker(scene, bands, segment);
    int vertex = offsets[index].vertices;
    int line = offsets[index].elements;
    const bool forwards = segment.faceOnLeft ==
                          (scene.faceOf(segment.placement).outwards * scene.poseOf(segment.placement).handedness > 0);
    const auto addPoint = [&](double s) { points[vertex++] = {walker.at(s), segment.placement, segment.stroke}; };
    walker.forEachStretch([&](double from, double to, int steps) {
      for (int step = 0; step < glm::max(steps, 1); ++step) {
        if (steps > 0) lines[line++] = forwards ? glm::ivec2(vertex, vertex + 1) : glm::ivec2(vertex + 1, vertex);
        addPoint(step == 0 ? from : from + (to - from) * step / steps);
      }
    });
    if (!segment.continues) addPoint(1);
  }
};

TRIMLAB_HOST_DEVICE inline bool isTurnedAway(const LineVertex& end, bool isFlat, bool orthographic) {
  const glm::vec3 sight = orthographic ? glm::vec3(0, 0, 1) : -end.position;
  const float facing = glm::dot(unpackNormal(end.normal), sight) / 127;
  // On a curved face, the triangle at a boundary can face the eye although the true surface there does not. A gap
  // beside it then looks into the solid.
  const float leastSineSquared = isFlat ? 0.01F : 0.5F;
  return facing < 0 && facing * facing > leastSineSquared * glm::dot(sight, sight);
}

/// Counts the lines that are neither on the back of a solid nor behind an occluder.
struct CountSeenLines {
  SceneView scene;
  View view;
  OcclusionMap occluders;
  DeviceSpan<const LineVertex> vertices;
  DeviceSpan<const glm::ivec2> lines;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const LineVertex& from = vertices[lines[index].x];
    const LineVertex& to = vertices[lines[index].y];
    const FaceView& face = scene.faceOf(from.placement);
    const auto isAway = [&](const LineVertex& end) { return isTurnedAway(end, face.flat != 0, view.orthographic); };
    if (outwardSide(face, scene.poseOf(from.placement)) != 0 && isAway(from) && isAway(to)) return 0;
    if (occluders.size.x == 0) return 1;
    // Its own face may be a few pixels nearer beside it.
    const Box3 box = Box3::around(from.position, to.position);
    const double leastDepth = -box.max.z - 4 / view.magnification(-box.max.z);
    return occluders.hides(view, {glm::dmat3(1), glm::dvec3(0), 1, 1, 0}, box, leastDepth) ? 0 : 1;
  }
};

struct KeepSeenLines {
  DeviceSpan<const glm::ivec2> drafts;
  DeviceSpan<const int> offsets;
  DeviceSpan<glm::ivec2> lines;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index + 1] > offsets[index]) lines[offsets[index]] = drafts[index];
  }
};

}  // namespace trimlab

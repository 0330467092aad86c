#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/math/box.hpp"

namespace trimlab {

/// In the model's millimetres.
struct Camera {
  glm::dvec3 eye{0, -1, 0};
  glm::dvec3 target{0};
  glm::dvec3 up{0, 0, 1};
  /// Vertical. An orthographic camera shows what a perspective one would at the target's distance.
  double fovDegrees = 30;
  bool orthographic = false;
  /// (a, b, c, d) cuts away everything with ax + by + cz > d.
  std::optional<glm::dvec4> section;
  /// The section's cuts through closed bodies are filled.
  bool caps = true;

  /// Half of the picture's height, at a distance of 1.
  double halfSlope() const { return std::tan(glm::radians(fovDegrees) / 2); }

  /// The same direction of view, with the whole of `bounds` in a picture of that width-to-height ratio: throughout an
  /// orbit, or only from here.
  Camera fittedTo(const Box3& bounds, double aspect, bool allowsOrbit = true) const;
  /// Fitted from `front`, `back`, `left`, `right`, `top`, `bottom` or `iso`, which is a three-quarter view from above.
  /// The front faces -Y if `up` is +Z, and +Z if it is +Y.
  Camera lookingFrom(std::string_view side, const Box3& bounds, double aspect) const;
  /// Turned about the axis through the target along `up`.
  Camera orbited(double radians) const;

  bool operator==(const Camera&) const = default;
};

/// A three-quarter view from above, with +Z up.
Camera defaultCamera(const Box3& bounds, double aspect);

/// A camera and a picture size, in the form that kernels and shaders use. Eye space looks along -z; depth is -z.
struct View {
  glm::dmat3 rotation{1};
  glm::dvec3 eye{0};
  glm::ivec2 size{0};
  bool orthographic = false;
  /// Pixels for each millimetre at depth 1, or at any depth if orthographic.
  double focalPixels = 1;
  /// The steepest slope of a ray through the picture against the view axis.
  double steepestRay = 0;
  double nearDepth = 0;
  /// Only an orthographic view has a far plane.
  double farDepth = 0;
  /// Floats cannot tell the depths of a model apart from very far away, so such a view is taken from nearer, with
  /// parallel rays. This is how much nearer.
  double depthOffset = 0;
  /// In eye space, with unit normals pointing inwards; a little wider than the picture, for lines at its border.
  /// The near plane and the section come last.
  std::array<glm::dvec4, 6> planes{};

  View() = default;
  /// Throws a UsageError if the camera has no direction or no up. Nothing within `bounds` is lost to a clip plane.
  View(const Camera& camera, const glm::ivec2& pictureSize, const Box3& bounds);

  /// The same view, with that many more pixels on every side.
  View widened(int pixels) const;

  TRIMLAB_HOST_DEVICE glm::dvec3 toEye(const glm::dvec3& inModel) const { return rotation * (inModel - eye); }

  TRIMLAB_HOST_DEVICE const glm::dvec4& section() const { return planes[5]; }
  TRIMLAB_HOST_DEVICE bool isCut() const { return glm::dvec3(planes[5]) != glm::dvec3(0); }
  /// Whether the eye is on the side that is cut away.
  bool isSeenFromCut() const { return (orthographic ? planes[5].z : planes[5].w) < 0; }
  /// From a point in eye space towards the viewer; not of unit length.
  TRIMLAB_HOST_DEVICE glm::dvec3 towardsEye(const glm::dvec3& inEye) const {
    return orthographic ? glm::dvec3(0, 0, 1) : -inEye;
  }

  /// Pixels for each millimetre across the view axis, at `depth`.
  TRIMLAB_HOST_DEVICE double magnification(double depth) const {
    return orthographic ? focalPixels : focalPixels / glm::max(depth, nearDepth);
  }

  /// At most how many pixels a point in the picture moves when it moves a millimetre in any direction.
  TRIMLAB_HOST_DEVICE double pixelsPerUnit(double depth) const {
    return magnification(depth) * glm::sqrt(1 + steepestRay * steepestRay);
  }

  /// Pixel coordinates from the bottom left corner; pixel centres are at halves.
  glm::dvec2 toPixel(const glm::dvec3& inEye) const;
  /// The point in eye space at `depth` behind a pixel.
  glm::dvec3 fromPixel(const glm::dvec2& pixel, double depth) const {
    return {(pixel - glm::dvec2(size) / 2.0) / magnification(depth), -depth};
  }
  /// The same point in the model.
  glm::dvec3 unproject(const glm::dvec2& pixel, double depth) const;

  /// Eye space to clip space. Window depth is reversed: 1 at the near plane and 0 at infinity or the far plane.
  glm::dmat4 projection() const;
  double depthFromWindow(double windowDepth) const;
  TRIMLAB_HOST_DEVICE double windowFromDepth(double depth) const {
    return orthographic ? (farDepth - depth) / (farDepth - nearDepth) : nearDepth / depth;
  }

  bool operator==(const View&) const = default;
};

/// An affine map.
struct Pose {
  glm::dmat3 linear;
  glm::dvec3 offset;
  /// The most that it stretches a length.
  double scale;
  /// -1 for a mirror, and otherwise 1.
  int handedness;
  /// It places a solid whose back faces cannot be seen.
  int hidesBack;

  static Pose of(const glm::dmat4& transform) {
    const glm::dmat3 linear(transform);
    return {linear, glm::dvec3(transform[3]), greatestStretch(transform), glm::determinant(linear) < 0 ? -1 : 1, 0};
  }
  TRIMLAB_HOST_DEVICE glm::dvec3 operator()(const glm::dvec3& point) const { return linear * point + offset; }
  /// Goes on from the model into eye space. The eye is subtracted in double precision, so that what is drawn is small
  /// wherever the model lies.
  TRIMLAB_HOST_DEVICE Pose seenIn(const View& view) const {
    return {view.rotation * linear, view.toEye(offset), scale, handedness, hidesBack};
  }
};

/// Where something lies in a view.
struct Sighting {
  bool visible;
  double leastDepth;
};

/// Looks for a box that `pose` takes into eye space.
TRIMLAB_HOST_DEVICE inline Sighting sightBox(const View& view, const Pose& pose, const Box3& box) {
  const glm::dvec3 centre = pose(box.centre());
  const glm::dvec3 half = box.size() * 0.5;
  const auto reach = [&](const glm::dvec3& direction) { return glm::dot(glm::abs(direction * pose.linear), half); };
  for (const glm::dvec4& plane : view.planes) {
    const double inside = glm::dot(glm::dvec3(plane), centre) + plane.w;
    if (inside < 0 && inside + reach(glm::dvec3(plane)) < 0) return {false, 0};
  }
  return {true, -centre.z - reach({0, 0, 1})};
}

inline Sighting sightPlaced(const View& view, const glm::dmat4& modelFromPart, const Box3& box) {
  return sightBox(view, Pose::of(modelFromPart).seenIn(view), box);
}

}  // namespace trimlab

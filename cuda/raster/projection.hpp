// From eye space to the picture, and the planes that primitives are clipped by on the way.
#pragma once

#include "cuda/portable/glsl.hpp"

namespace trimlab::raster {

/// Corners are rounded to this fraction of a pixel. Coverage is then decided in integers, and so without gaps.
constexpr int subpixelBits = 8, subpixels = 1 << subpixelBits;

/// The nearness and the depth of a pixel that shows nothing.
constexpr float noNearness = -1e30F, noDepth = 1e30F;

struct Projection {
  /// Only what reaches further than this from the picture's middle is clipped at the sides. It keeps the edge
  /// functions of a block within 32 bits.
  static constexpr float guardPixels = 16000;
  /// The near plane, the section, and four sides.
  static constexpr int planes = 6;

  const glsl::FrameRecord& frame;

  TRIMLAB_HOST_DEVICE bool isPerspective() const { return frame.perspective > 0; }

  /// What grows towards the eye, and is affine in the picture across a triangle. In perspective it is 1 / w.
  TRIMLAB_HOST_DEVICE float nearnessOf(const glm::vec3& point) const {
    return isPerspective() ? 1 / glm::max(-point.z, frame.nearDepth) : point.z;
  }
  TRIMLAB_HOST_DEVICE float depthOf(float nearness) const { return isPerspective() ? 1 / nearness : -nearness; }
  TRIMLAB_HOST_DEVICE float inverseW(float nearness) const { return isPerspective() ? nearness : 1; }

  /// In pixels, for a point that has been clipped.
  TRIMLAB_HOST_DEVICE glm::vec2 fromMiddle(const glm::vec3& point, float nearness) const {
    return glm::clamp(glm::vec2(point) * (frame.focalPixels * inverseW(nearness)), -guardPixels - 1, guardPixels + 1);
  }

  /// Not negative for a point that the plane keeps.
  TRIMLAB_HOST_DEVICE float sideOf(int plane, const glm::vec3& point) const {
    if (plane == 0) return -point.z - frame.nearDepth;
    if (plane == 1) return glm::dot(glm::vec3(frame.section), point) + frame.section.w;
    const float aside = (plane < 4 ? point.x : point.y) * frame.focalPixels;
    return guardPixels * (isPerspective() ? -point.z : 1) + (plane % 2 == 0 ? aside : -aside);
  }

  /// A bit for each plane that cuts the point away. All planes cut away one that is not finite.
  TRIMLAB_HOST_DEVICE int outcodeOf(const glm::vec3& point) const {
    if (!(glm::abs(point.x) + glm::abs(point.y) + glm::abs(point.z) < noDepth)) return notFinite;
    int code = 0;
    TRIMLAB_UNROLL
    for (int plane = 0; plane < planes; ++plane) code |= sideOf(plane, point) < 0 ? 1 << plane : 0;
    return code;
  }
  static constexpr int notFinite = (1 << planes) - 1;
};

/// The greatest whole number that is not above `value`, which is within the guard band.
TRIMLAB_HOST_DEVICE inline int floorOf(float value) { return static_cast<int>(glm::floor(value)); }

}  // namespace trimlab::raster

#pragma once

#include "cuda/raster/draw_blocks.hpp"

namespace trimlab::glsl {

/// The base of a test for the kernel rasteriser that searches the true curves in a `FaceData`.
struct CurveTest : TrimTest {
  DeviceSpan<const ivec2> faceHeaders;
  DeviceSpan<const uvec4> faceTexels;
  DeviceSpan<const uvec2> facePairs;
  bool usesBands = false;
#include "shaders/trims/face_data.glsl"

#include "shaders/trims/curves.glsl"
};

}  // namespace trimlab::glsl

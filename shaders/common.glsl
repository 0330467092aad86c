#include "frame_record.inc"
#include "lighting.inc"

layout(std140, binding = 0) uniform FrameBlock { FrameRecord frame; };

// The direction from a point in eye space towards the viewer, not normalised.
vec3 towardsEye(vec3 position) { return frame.perspective > 0.0 ? -position : vec3(0.0, 0.0, 1.0); }

// A depth along the view axis, from a value of the depth buffer. The background is very far.
float depthFromWindow(float window) {
  if (window <= 0.0) return 1e30;
  return frame.perspective > 0.0 ? frame.nearDepth / window : (frame.projection[3][2] - window) / frame.projection[2][2];
}

// The width of a pixel at a depth, or what floats can resolve of that depth if that is more.
float pixelAt(float depth) {
  if (frame.perspective > 0.0) return depth * max(1.0 / frame.focalPixels, 1e-6);
  return max(1.0 / frame.focalPixels, 4e-7 / frame.projection[2][2] + 1e-6 * abs(depth));
}

float opacityOf(uint colour) { return float(colour >> 24) / 255.0 * frame.opacity; }

vec4 shade(uint colour, vec3 normal) { return vec4(litColour(unpackUnorm4x8(colour).rgb, normal), 1.0); }

const vec4 edgeColour = vec4(0.10, 0.11, 0.13, 1.0);

#include "frame_record.inc"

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

// A studio of lights that moves with the camera: a key from the upper left, a fill from the right, and a sky.
// `normal` is in eye space, has unit length and faces the viewer.
vec4 shade(uint colour, vec3 normal) {
  const vec3 key = normalize(vec3(-0.45, 0.65, 0.62));
  const vec3 fill = normalize(vec3(0.75, -0.15, 0.55));
  const vec3 highlight = normalize(key + vec3(0.0, 0.0, 1.0));
  float light = 0.15 + 0.06 * normal.y + 0.62 * max(dot(normal, key), 0.0) + 0.16 * max(dot(normal, fill), 0.0) +
                0.14 * abs(normal.z);
  float gloss = max(dot(normal, highlight), 0.0);
  for (int squaring = 0; squaring < 5; ++squaring) gloss *= gloss;
  // Squaring stands in for sRGB's curve. The floor keeps the shape of a black part visible.
  vec3 albedo = unpackUnorm4x8(colour).rgb;
  return vec4(sqrt((albedo * albedo * 0.97 + 0.03) * light + 0.14 * gloss), 1.0);
}

const vec4 edgeColour = vec4(0.10, 0.11, 0.13, 1.0);

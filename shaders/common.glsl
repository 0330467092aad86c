uint packColour(vec4 colour) { return packUnorm4x8(colour); }
vec4 unpackColour(uint word) { return unpackUnorm4x8(word); }

#define Real float
#include "lighting.inc"
#undef Real
#include "colours.inc"
#include "frame_record.inc"
#define LookBuffer usamplerBuffer
#include "looks.inc"

layout(std140, binding = 0) uniform FrameBlock { FrameRecord frame; };

#include "frame.inc"

// A depth along the view axis, from a value of the depth buffer. The background is very far.
float depthFromWindow(float window) {
  if (window <= 0.0) return 1e30;
  return frame.perspective > 0.0 ? frame.nearDepth / window : (frame.projection[3][2] - window) / frame.projection[2][2];
}

float windowFromDepth(float depth) {
  return frame.perspective > 0.0 ? frame.nearDepth / depth : frame.projection[3][2] - depth * frame.projection[2][2];
}

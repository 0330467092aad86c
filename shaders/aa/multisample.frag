// CRACKS is true or false.
#include "common.glsl"

layout(binding = 0) uniform sampler2DMS colours;
layout(binding = 1) uniform sampler2DMS depths;
layout(location = 0) out vec4 outColour;

vec4 depthsAt(ivec2 pixel) {
  vec4 found;
  for (int i = 0; i < 4; ++i) found[i] = depthFromWindow(texelFetch(depths, clamp(pixel, ivec2(0), ivec2(frame.size) - 1), i).x);
  return found;
}

#include "multisample.inc"

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  mat4 samples;
  for (int i = 0; i < 4; ++i) samples[i] = texelFetch(colours, pixel, i);
  outColour = averageOf(pixel, samples, CRACKS);
}

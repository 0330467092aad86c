// Averages a pixel's samples, but for those that fell through a crack.
#include "common.glsl"

layout(binding = 0) uniform sampler2DMS colours;
layout(binding = 1) uniform sampler2DMS depths;
layout(location = 0) out vec4 outColour;

vec4 depthsAt(ivec2 pixel) {
  vec4 found;
  for (int i = 0; i < 4; ++i) found[i] = depthFromWindow(texelFetch(depths, clamp(pixel, ivec2(0), ivec2(frame.size) - 1), i).x);
  return found;
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  mat4 samples;
  for (int i = 0; i < 4; ++i) samples[i] = texelFetch(colours, pixel, i);
  vec4 weights = vec4(1.0);
#ifdef CRACKS
  // Far samples are a crack if most of each of the four neighbours is as near as the rest. Step 0 is the pixel itself.
  bool mayBeCrack = samples[0] != samples[1] || samples[0] != samples[2] || samples[0] != samples[3];
  float limit = 0.0;
  for (int step = 0; step < 5 && mayBeCrack; ++step) {
    vec4 found = depthsAt(pixel + (step == 0 ? ivec2(0) : (step < 3 ? ivec2(2 * step - 3, 0) : ivec2(0, 2 * step - 7))));
    float nearest = min(min(found.x, found.y), min(found.z, found.w));
    if (step == 0) limit = nearest + 8.0 * pixelAt(nearest);
    vec4 near = vec4(lessThanEqual(found, vec4(limit)));
    if (step == 0) weights = near;
    mayBeCrack = dot(near, vec4(1.0)) >= 2.0 && weights != vec4(1.0);
  }
  if (!mayBeCrack) weights = vec4(1.0);
#endif
  outColour = samples * weights / dot(weights, vec4(1.0));
}

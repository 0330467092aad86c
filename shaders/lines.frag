#define VARYING in
#include "common.glsl"
#include "line_varyings.glsl"
#include "outputs.glsl"
#ifdef TRANSPARENT
#include "aa/a_buffer.glsl"
#endif

void main() {
  float window = gl_FragCoord.z;
#ifdef ORIENTED
  vec2 rate = vec2(dFdx(lineParity), dFdy(lineParity));
  vec3 run = (dFdx(linePosition) * rate.x + dFdy(linePosition) * rate.y) / max(dot(rate, rate), 1e-30);
  vec2 pulls = normalize(towardsEye(linePosition)).z * pullOfEdge(linePosition, lineNormal, lineWay * run);
  float leastDepth = -linePosition.z - max(-lineParity * run.z, (1.0 - lineParity) * run.z);
  if (lineInk >= 0) window = windowFromDepth(max(max(depthFromWindow(window) - pulls.x, leastDepth - pulls.y), frame.nearDepth));
  gl_FragDepth = window;
#endif
#ifdef TRANSPARENT
  if (DARK && lineColour.a == 1.0) {
    addFragment(ivec2(gl_FragCoord.xy), depthFromWindow(window), lineColour, lineKind,
                NodeDetail(allSamples, lineInk > darkInk ? noSamples : allSamples));
  }
  // A line over a transparent face would be blended with it.
  if (DARK || lineColour.a < 1.0) discard;
#endif
  writeFragment(vec4(lineColour.rgb, 1.0), linePlacement);
}

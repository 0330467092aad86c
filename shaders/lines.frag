#include "outputs.glsl"
#ifdef TRANSPARENT
#include "aa/a_buffer.glsl"
layout(location = 1) uniform bool dark;
#endif

in vec4 lineColour;
flat in int linePlacement;

void main() {
#ifdef TRANSPARENT
  if (dark && lineColour.a == 1.0) {
    addFragment(ivec2(gl_FragCoord.xy), depthFromWindow(gl_FragCoord.z), lineColour, lineKind, NodeDetail(allSamples, allSamples));
  }
  // A line over a transparent face would be blended with it.
  if (dark || lineColour.a < 1.0) discard;
#endif
  writeFragment(vec4(lineColour.rgb, 1.0), linePlacement);
}

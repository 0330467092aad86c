// Schollmeyer and Froehlich, section 5.1: a patch that needs more than the hardware's level is divided first.
#include "techniques/feedback/levels.glsl"

layout(vertices = 1) out;

in int tileIndex[];
patch out ivec4 estimate;

void main() {
  int parts = agreed[slots[tileIndex[0]].parts];
  estimate = packPart(firstPartOf(tileIndex[0], parts));
  for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = float(parts);
  for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = float(parts);
}

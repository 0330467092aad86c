// Schollmeyer and Froehlich, section 5.2: u and v each have a level of their own.
#include "techniques/feedback/part.glsl"
#include "techniques/shared/levels.glsl"

layout(vertices = 1) out;

in ivec4 vertexPart[];
patch out ivec4 patchPart;

void main() {
  patchPart = vertexPart[0];
  setLevels(vec2(unpackPart(vertexPart[0]).levels));
}

#define VARYING out
#include "place.glsl"
#include "surface_varyings.glsl"
#include "vertex_inputs.glsl"

void main() {
  place((eyeFromVertex * vec4(vertexPosition, 1.0)).xyz);
#ifdef CULLS
  cullBack(vertexPosition, vertexNormal.xyz, vertexNormal.w);
#endif
  surfaceNormal = mat3(eyeFromVertex) * vertexNormal.xyz;
  surfaceLocal = vec2(0.0);
  surfaceUv = vec2(0.0);
  surfaceTrimData = ivec4(0);
  surfaceColour = vertexLook.x;
  surfacePlacement = int(vertexLook.y);
}

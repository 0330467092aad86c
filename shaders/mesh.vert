#define VARYING out
#include "common.glsl"
#include "surface_varyings.glsl"
#include "vertex_inputs.glsl"

void main() {
  gl_Position = frame.projection * (eyeFromVertex * vec4(vertexPosition, 1.0));
  surfaceNormal = mat3(eyeFromVertex) * vertexNormal.xyz;
  surfaceLocal = vec2(0.0);
  surfaceUv = vec2(0.0);
  surfaceTrimData = ivec4(0);
  surfaceColour = vertexLook.x;
  surfacePlacement = int(vertexLook.y);
}

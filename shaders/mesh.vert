#define VARYING out
#include "place.glsl"
#include "surface_varyings.glsl"
#include "vertex_inputs.glsl"

void main() {
  place((eyeFromVertex * vec4(vertexPosition, 1.0)).xyz);
#ifdef ONLY_NEAR_CENTRES
  vec2 pixel = (gl_Position.xy / gl_Position.w + 1.0) * 0.5 * frame.size;
  const vec4 outOfView = vec4(0.0, 0.0, -1.0, 1.0);
  if (!isNearCentre(pixel)) gl_Position = outOfView;
#endif
  surfaceNormal = mat3(eyeFromVertex) * vertexNormal.xyz;
  surfaceLocal = vec2(0.0);
  surfaceUv = vec2(0.0);
  surfaceTrimData = ivec4(0);
  surfaceColour = vertexLook.x;
  surfacePlacement = int(vertexLook.y);
}

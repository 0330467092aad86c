#define VARYING in
#include "common.glsl"
#include "outputs.glsl"
#include "surface_varyings.glsl"
#include "trim.glsl"

void main() {
  if (!isInside(TrimQuery(surfaceTrimData, surfaceLocal, surfaceUv, dFdx(surfaceUv), dFdy(surfaceUv)))) discard;
  vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-30));
  writeFragment(shade(surfaceColour, gl_FrontFacing ? normal : -normal), surfacePlacement);
}

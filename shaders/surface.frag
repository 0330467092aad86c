#define VARYING in
#include "common.glsl"
#include "outputs.glsl"
#include "surface_varyings.glsl"
#include "trim.glsl"

void main() {
  TrimQuery query = TrimQuery(surfaceTrimData, surfaceLocal, dFdx(surfaceLocal), dFdy(surfaceLocal), surfaceUv,
                              dFdx(surfaceUv), dFdy(surfaceUv));
  if (!isInside(query)) discard;
  vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-30));
  writeFragment(shade(surfaceColour, gl_FrontFacing ? normal : -normal), surfacePlacement);
}

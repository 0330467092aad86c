#define VARYING in
#include "aa/sample_masks.glsl"
#include "common.glsl"
#include "outputs.glsl"
#include "paint.glsl"
#include "surface_varyings.glsl"
#ifdef A_BUFFER
#include "aa/a_buffer.glsl"
#endif
#include "trim_coverage.glsl"

void main() {
  TrimQuery query = TrimQuery(surfaceTrimData, surfaceLocal, dFdx(surfaceLocal), dFdy(surfaceLocal), surfaceUv,
                              dFdx(surfaceUv), dFdy(surfaceUv));
  vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-30));
  mat2x3 turn = mat2x3(dFdx(normal), dFdy(normal));
  float window = settledDepth(surfacePlacement);
#ifdef TIES
  gl_FragDepth = window;
#endif
  SampleMask mask = coverageOf(query, surfacePlacement);
  if (!gl_FrontFacing) normal = -normal;
  if (mask == noSamples) discard;
  for (int step = 0; step < FRAGMENT_WORK; ++step) normal = normalize(normal + 1e-9 * normal.yzx);
  vec4 colour = shade(surfaceColour, normal);
  colour.rgb = paintedColour(colour.rgb, surfacePlacement, surfaceUv, normal, gl_FrontFacing ? turn : -turn);
#if defined(SHOW_wireframe)
  if (frame.wirePass > 0.0) colour = wireOver(colour);
#elif defined(SHOW_normals)
  colour = colourOfNormal(normal);
#elif defined(SHOW_cost)
  colour = colourOfCost(trimCost, normal);
#endif
#ifdef A_BUFFER
#ifdef TRANSPARENT
  colour.a = opacityOf(surfaceColour);
#endif
  if (colour.a < 1.0 || mask != allSamples) {
    uint kind = mask == allSamples ? wholeKind : maskedKind;
    addFragment(ivec2(gl_FragCoord.xy), depthFromWindow(window), colour, kind | uint(surfacePlacement), 
                surfaceDetail(mask, isCentreCovered ? window : 0.0));
    discard;
  }
#endif
  writeFragment(colour, surfacePlacement);
}

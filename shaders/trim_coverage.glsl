// Which samples of its pixel a fragment covers, by the test that the pass names.
#include "aa/sample_masks.glsl"
#include "trim.glsl"
#include "trim_sampling.inc"

// Only the tests that sample the pixel's centre keep this true to it.
bool isCentreCovered = true;

#if defined(TEST_GRID)
uvec2 coverageOf(TrimQuery query, int placement) { return testGrid(query, gl_FragCoord.xy, TEST_GRID, 0.0, 0.0); }

#elif defined(TEST_CROWDED)
layout(binding = 13) uniform isamplerBuffer crowdedLoops;

uvec2 coverageOf(TrimQuery query, int placement) {
  return testCrowded(query, gl_FragCoord.xy, texelFetch(crowdedLoops, placement).x);
}

#elif defined(TEST_SEARCH)
uvec2 coverageOf(TrimQuery query, int placement) {
  isCentreCovered = isInside(query);
  return maskFromSearch(query, isCentreCovered);
}

#elif defined(TEST_HARDWARE_SAMPLES)
int withoutLowestBit(int bits) { return bits & (bits - 1); }

uvec2 coverageOf(TrimQuery query, int placement) {
  int mask = 0;
  for (int left = gl_SampleMaskIn[0] & 15; left != 0; left = withoutLowestBit(left)) {
    int next = findLSB(left);
    if (isInside(moved(query, vec2(frame.samplesX[next], frame.samplesY[next])))) mask |= 1 << next;
  }
  gl_SampleMask[0] = mask;
  return uvec2(mask);
}

#else
uvec2 coverageOf(TrimQuery query, int placement) { return isInside(query) ? allSamples : noSamples; }
#endif

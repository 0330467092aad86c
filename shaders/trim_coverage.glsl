// Which samples of its pixel a fragment covers, by the test that the pass names.
#include "aa/sample_masks.glsl"
#include "trim.glsl"

// Only the tests that sample the pixel's centre keep this true to it.
bool isCentreCovered = true;

// The query for a point that many pixels away.
TrimQuery moved(TrimQuery query, vec2 offset) {
  query.local += offset.x * query.localAlongX + offset.y * query.localAlongY;
  query.uv += offset.x * query.uvAlongX + offset.y * query.uvAlongY;
  return query;
}

// n x n tests, each of which stands for a block of the 8 x 8 samples. With `shear`, no two share a row or a column.
// `spread` takes them from the pixel's box, at 0, to a tent that is two pixels wide, at 1.
uvec2 testGrid(TrimQuery query, int n, float shear, float spread) {
  uvec2 mask = noSamples;
  // The same tests in every pixel would beat against a regular pattern.
  vec2 shift = spread / float(n) * fract(mat2(0.7548777, 0.5698403, 0.5698403, 0.3247180) * gl_FragCoord.xy);
  for (int i = 0, j = 0; j < n; j += i == n - 1 ? 1 : 0, i = i == n - 1 ? 0 : i + 1) {
    vec2 offset = (vec2(i, j) + 0.5) / float(n) - 0.5;
    uvec2 block = blockOfSamples(uvec2(vec2(i, j) * 8.0 / float(n) + 0.5), uvec2(vec2(i + 1, j + 1) * 8.0 / float(n) + 0.5));
    offset = fract(offset + shear / float(n) * vec2(offset.y, -offset.x) + shift + 0.5) - 0.5;
    offset = mix(offset, sign(offset) * (1.0 - sqrt(1.0 - 2.0 * abs(offset))), spread);
    if (isInside(moved(query, offset))) mask |= block;
  }
  return mask;
}

#if defined(TEST_GRID)
uvec2 coverageOf(TrimQuery query, int placement) { return testGrid(query, TEST_GRID, 0.0, 0.0); }

#elif defined(TEST_CROWDED)
layout(binding = 13) uniform isamplerBuffer crowdedLoops;

// The Jacobian tells how many loops the pixel spans. A box would let those under two pixels apart through as moire.
uvec2 coverageOf(TrimQuery query, int placement) {
  int loops = texelFetch(crowdedLoops, placement).x;
  float loopsInPixel = float(loops) * abs(determinant(mat2(query.uvAlongX, query.uvAlongY)));
  return testGrid(query, loops == 0 ? 1 : (loopsInPixel > 0.1 ? 8 : 4), 1.0, smoothstep(0.1, 0.25, loopsInPixel));
}

#elif defined(TEST_SEARCH)
// Schollmeyer and Froehlich, section 4.4: the Jacobian takes what the search found to a line across the pixel.
uvec2 coverageOf(TrimQuery query, int placement) {
  bool inside = isInside(query);
  isCentreCovered = inside;
  mat2 pixelsFromUv = inverse(mat2(query.uvAlongX, query.uvAlongY));
  vec2 start = pixelsFromUv * trimEdge.xy;
  vec2 chord = pixelsFromUv * trimEdge.zw;
  float gap = length(start + chord * clamp(-dot(start, chord) / dot(chord, chord), 0.0, 1.0));
  if (!(gap < 1.0) || trimEdge.zw == vec2(0.0)) return inside ? allSamples : noSamples;
  vec2 inwards = normalize(vec2(-chord.y, chord.x));
  if ((dot(inwards, start) < 0.0) != inside) inwards = -inwards;
  return halfPlane(angleOf(inwards), -dot(inwards, start));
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

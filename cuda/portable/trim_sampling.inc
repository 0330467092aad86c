// The ways to find which samples of its pixel a fragment covers, from the technique's `isInside`.

// The query for a point that many pixels away.
TRIMLAB_FN TrimQuery moved(TrimQuery query, vec2 offset) {
  query.local += offset.x * query.localAlongX + offset.y * query.localAlongY;
  query.uv += offset.x * query.uvAlongX + offset.y * query.uvAlongY;
  return query;
}

// n x n tests in the pixel with that centre, each of which stands for a block of the 8 x 8 samples. With `shear`, no two share a row or a column.
// `spread` takes them from the pixel's box, at 0, to a tent that is two pixels wide, at 1.
TRIMLAB_FN SampleMask testGrid(TrimQuery query, vec2 centre, int n, float shear, float spread) {
  SampleMask mask = noSamples;
  // The same tests in every pixel would beat against a regular pattern.
  vec2 shift = spread / float(n) * fract(mat2(0.7548777f, 0.5698403f, 0.5698403f, 0.3247180f) * centre);
  for (int i = 0, j = 0; j < n; j += i == n - 1 ? 1 : 0, i = i == n - 1 ? 0 : i + 1) {
    vec2 offset = (vec2(i, j) + 0.5f) / float(n) - 0.5f;
    SampleMask block = blockOfSamples(uvec2(vec2(i, j) * 8.0f / float(n) + 0.5f), uvec2(vec2(i + 1, j + 1) * 8.0f / float(n) + 0.5f));
    offset = fract(offset + shear / float(n) * vec2(offset.y, -offset.x) + shift + 0.5f) - 0.5f;
    offset = mix(offset, sign(offset) * (1.0f - sqrt(1.0f - 2.0f * abs(offset))), spread);
    if (isInside(moved(query, offset))) mask |= block;
  }
  return mask;
}

// A crowded face has that many loops, and the Jacobian tells how many of them the pixel spans. A box would let those
// under two pixels apart through as moire.
TRIMLAB_FN SampleMask testCrowded(TrimQuery query, vec2 centre, int loops) {
  float loopsInPixel = float(loops) * abs(determinant(mat2(query.uvAlongX, query.uvAlongY)));
  return testGrid(query, centre, loops == 0 ? 1 : (loopsInPixel > 0.1f ? 8 : 4), 1.0f, smoothstep(0.1f, 0.25f, loopsInPixel));
}

#if !defined(TRIMLAB_GLSL) || defined(TEST_SEARCH)
// Schollmeyer and Froehlich, section 4.4: the Jacobian takes the edge that the last test met to a line across the
// pixel. `inside` is that test's answer.
TRIMLAB_FN SampleMask maskFromSearch(TrimQuery query, bool inside) {
  mat2 pixelsFromUv = inverse(mat2(query.uvAlongX, query.uvAlongY));
  vec2 met = vec2(trimEdge.z, trimEdge.w);
  vec2 start = pixelsFromUv * vec2(trimEdge);
  vec2 chord = pixelsFromUv * met;
  float gap = length(start + chord * clamp(-dot(start, chord) / dot(chord, chord), 0.0f, 1.0f));
  if (!(gap < 1.0f) || met == vec2(0.0f)) return inside ? allSamples : noSamples;
  vec2 inwards = normalize(vec2(-chord.y, chord.x));
  if ((dot(inwards, start) < 0.0f) != inside) inwards = -inwards;
  return halfPlane(angleOf(inwards), -dot(inwards, start));
}
#endif

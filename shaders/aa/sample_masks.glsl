// A mask has one bit for each of a pixel's 8 x 8 samples: a byte for each row, with the four lower rows in x.
// Schollmeyer and Froehlich, section 4.4.

#define SampleMask uvec2
const uvec2 noSamples = uvec2(0u), allSamples = uvec2(~0u);

float shareOf(uvec2 mask) { return float(bitCount(mask.x) + bitCount(mask.y)) / 64.0; }

// The way from the pixel's centre to the side that has more of the samples.
vec2 leaningOf(uvec2 mask) {
  const uint rightHalf = 0xF0F0F0F0u, leftHalf = 0x0F0F0F0Fu;
  return vec2(shareOf(mask & rightHalf) - shareOf(mask & leftHalf), float(bitCount(mask.y) - bitCount(mask.x)) / 64.0);
}

// Moves bits 0 to 3 of each word to the lowest bit of its bytes 0 to 3. The factor has a one every seven bits.
uvec2 spreadToBytes(uvec2 nibbles) { return nibbles * 0x00204081u & 0x01010101u; }

// The samples from the column and row `first` up to, and without, `past`.
uvec2 blockOfSamples(uvec2 first, uvec2 past) {
  uvec2 lines = (uvec2(1u) << past) - (uvec2(1u) << first);
  uint columns = lines.x, rows = lines.y;
  return spreadToBytes(uvec2(rows & 15u, rows >> 4)) * columns;
}

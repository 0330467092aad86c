// Reads a FaceData. `query.data.x` is the face's first texel, and `query.data.y` its count.

layout(binding = 4) uniform isamplerBuffer faceHeaders;
layout(binding = 5) uniform usamplerBuffer faceTexels;
layout(binding = 6) uniform usamplerBuffer facePairs;

ivec4 trimDataOf(TileRecord tile) { return ivec4(texelFetch(faceHeaders, tile.face).xy, 0, 0); }

uvec4 texelAt(int face, int texel) {
  ++trimCost;
  return texelFetch(faceTexels, face + texel);
}

uvec2 pairAt(int face, int pair) {
  ++trimCost;
  return texelFetch(facePairs, 2 * face + pair).xy;
}

// Regions are open at the left and the bottom, so 0 is not in any.
vec2 pointOf(TrimQuery query) { return clamp(query.uv, 1e-8, 1.0); }

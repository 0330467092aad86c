// Reads a FaceData. `query.data.x` is the face's first texel, and `query.data.y` its count.

#ifdef TRIMLAB_GLSL
layout(binding = 4) uniform isamplerBuffer faceHeaders;
layout(binding = 5) uniform usamplerBuffer faceTexels;
layout(binding = 6) uniform usamplerBuffer facePairs;
#endif

TRIMLAB_FN ivec4 trimDataOf(TileRecord tile) { return ivec4(ivec2(texelFetch(faceHeaders, tile.face)), 0, 0); }

TRIMLAB_FN uvec4 texelAt(int face, int texel) {
  ++trimCost;
  return texelFetch(faceTexels, face + texel);
}

TRIMLAB_FN uvec2 pairAt(int face, int pair) {
  ++trimCost;
  return uvec2(texelFetch(facePairs, 2 * face + pair));
}

// Regions are open at the left and the bottom, so 0 is not in any.
TRIMLAB_FN vec2 pointOf(TrimQuery query) { return clamp(query.uv, 1e-8f, 1.0f); }

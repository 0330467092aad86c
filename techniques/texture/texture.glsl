// One texel of the atlas, and one bit of it.

layout(binding = 4) uniform isamplerBuffer slots;
layout(binding = 5) uniform usampler2D atlas;

// The texture's corner as x + 65536 y, its plane, and its size.
ivec4 trimDataOf(TileRecord tile) { return texelFetch(slots, tile.index); }

bool isInside(TrimQuery query) {
#ifdef WHOLE_DOMAIN
  vec2 point = query.uv;
#else
  vec2 point = query.local;
#endif
  ivec2 texel = clamp(ivec2(point * vec2(query.data.zw)), ivec2(0), query.data.zw - 1);
  ++trimCost;
  uint planes = texelFetch(atlas, ivec2(query.data.x & 0xFFFF, query.data.x >> 16) + texel, 0).x;
  return (planes >> query.data.y & 1u) != 0u;
}

// One texel of the atlas, and one bit of it.
#include "packing.glsl"

layout(binding = 4) uniform isamplerBuffer slots;
layout(binding = 5) uniform usampler2D atlas;

// Where a texture lies in the atlas.
struct Slot {
  ivec2 corner;
  int plane;
  ivec2 size;
};

ivec4 trimDataOf(TileRecord tile) { return texelFetch(slots, tile.index); }
Slot slotOf(ivec4 data) { return Slot(unpackHalves(uint(data.x)), data.y, data.zw); }

bool isInside(TrimQuery query) {
#ifdef WHOLE_DOMAIN
  vec2 point = query.uv;
#else
  vec2 point = query.local;
#endif
  Slot slot = slotOf(query.data);
  ivec2 texel = clamp(ivec2(point * vec2(slot.size)), ivec2(0), slot.size - 1);
  ++trimCost;
  uint planes = texelFetch(atlas, slot.corner + texel, 0).x;
  return (planes >> slot.plane & 1u) != 0u;
}

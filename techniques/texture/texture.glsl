// One texel of the atlas, and one bit of it.
#ifdef TRIMLAB_GLSL
#include "packing.inc"

layout(binding = 4) uniform isamplerBuffer slots;
layout(binding = 5) uniform usampler2D atlas;

const bool coversDomain = WHOLE_DOMAIN;

bool isSetAt(ivec2 texel, int plane) { return (texelFetch(atlas, texel, 0).x >> plane & 1u) != 0u; }
#endif

// Where a texture lies in the atlas.
struct Slot {
  ivec2 corner;
  int plane;
  ivec2 size;
};

TRIMLAB_FN ivec4 trimDataOf(TileRecord tile) { return texelFetch(slots, tile.index); }
TRIMLAB_FN Slot slotOf(ivec4 data) { return Slot(unpackHalves(uint(data.x)), data.y, ivec2(data.z, data.w)); }

TRIMLAB_FN bool isInside(TrimQuery query) {
  vec2 point = coversDomain ? query.uv : query.local;
  Slot slot = slotOf(query.data);
  ivec2 texel = clamp(ivec2(point * vec2(slot.size)), ivec2(0), slot.size - 1);
  ++trimCost;
  return isSetAt(slot.corner + texel, slot.plane);
}

// One fetch gives the cell's parity and its first arc. The layout is described in core/trim/cells.hpp.
layout(binding = 4) uniform isamplerBuffer cellGrids;
layout(binding = 5) uniform usamplerBuffer cellTexels;

// The grid's first texel, and its columns and rows.
ivec4 trimDataOf(TileRecord tile) { return texelFetch(cellGrids, tile.index); }

bool isInside(TrimQuery query) {
  vec2 p = clamp(query.local * 65535.0, 0.25, 65534.75);
  ivec2 cell = ivec2(p * (vec2(query.data.yz) / 65535.0));
  int next = cell.y * query.data.y + cell.x;
  uint parity = 0u;
  do {
    ++trimCost;
    ivec4 arc = ivec4(texelFetch(cellTexels, query.data.x + next));
    vec4 ends = vec4(ivec4(arc.x, arc.x >> 16, arc.y, arc.y >> 16) & 0xFFFF);
    vec2 bow = vec2(arc.z << 16 >> 16, arc.z >> 16) / 16384.0;
    vec2 chord = ends.zw - ends.xy;
    vec2 offset = p - ends.xy;
    float squared = dot(chord, chord);
    float s = clamp(dot(offset, chord) / squared, 0.0, 1.0);
    bool isLeft = chord.x * offset.y - chord.y * offset.x > squared * s * (1.0 - s) * (bow.x + bow.y * s);
    // Below the arc, beside it, or above it.
    int flips = arc.w ^ (p.y > ends.w ? arc.w >> 1 ^ arc.w >> 2 : (p.y > ends.y ? arc.w >> 1 ^ int(isLeft) : 0));
    parity ^= uint(flips);
    next = arc.w >> 4;
  } while (next != 0);
  return (parity & 1u) != 0u;
}

// One fetch gives the cell's parity, and one more each of its arcs. The layout is described in techniques/cells/cell_grid.hpp.
layout(binding = 4) uniform isamplerBuffer cellGrids;
// Two views of one buffer.
layout(binding = 5) uniform usamplerBuffer cellTexels;
layout(binding = 6) uniform usamplerBuffer cellWords;

// The texel at which the grid's cells start, its columns and rows, and the bits of a cell.
ivec4 trimDataOf(TileRecord tile) { return texelFetch(cellGrids, tile.index); }

bool isInside(TrimQuery query) {
  vec2 p = clamp(query.local * 65535.0, 0.25, 65534.75);
  ivec2 place = ivec2(p * (vec2(query.data.yz) / 65535.0));
  int bit = (place.y * query.data.y + place.x) * query.data.w;
  ++trimCost;
  uint word = texelFetch(cellWords, 4 * query.data.x + (bit >> 5)).x;
  int parity = int(word >> (bit & 31) & ~0u >> (32 - query.data.w));
  int next = parity >> 1;
  // An empty cell has a node that changes nothing. A branch around it gains nothing on Mesa.
  do {
    ++trimCost;
    ivec4 arc = ivec4(texelFetch(cellTexels, query.data.x - 1 - next));
    vec4 ends = vec4(ivec4(arc.x, arc.x >> 16, arc.y, arc.y >> 16) & 0xFFFF);
    vec2 bow = vec2(arc.z << 16 >> 16, arc.z >> 16) / 16384.0;
    vec2 chord = ends.zw - ends.xy;
    vec2 offset = p - ends.xy;
    float squared = dot(chord, chord);
    float s = clamp(dot(offset, chord) / squared, 0.0, 1.0);
    bool isLeft = chord.x * offset.y - chord.y * offset.x > squared * s * (1.0 - s) * (bow.x + bow.y * s);
    // Above the arc, beside it, or below it.
    parity ^= p.y > ends.w ? arc.w ^ arc.w >> 1 : (p.y > ends.y ? arc.w ^ int(isLeft) : 0);
    next = arc.w >> 2;
  } while (next != 0);
  return (parity & 1) != 0;
}

// One fetch gives the cell's parity, and one more each of its arcs. See cell_grid.hpp for the layout.
#ifdef TRIMLAB_GLSL
#include "packing.inc"

layout(binding = 4) uniform isamplerBuffer cellGrids;
// Two views of one buffer.
layout(binding = 5) uniform usamplerBuffer cellTexels;
layout(binding = 6) uniform usamplerBuffer cellWords;
#endif

struct Grid {
  // The cells start at this texel, and the nodes run backwards from it.
  int firstCellTexel;
  ivec2 size;
  int cellBits;
};

struct ArcNode {
  vec2 start;
  vec2 end;
  vec2 bow;
  // In their lowest bits: whether the parity flips for a point above the start, and above the end.
  int flipsAtStart;
  int flipsAtEnd;
  int next;
};

TRIMLAB_FN ivec4 trimDataOf(TileRecord tile) { return texelFetch(cellGrids, tile.index); }
TRIMLAB_FN Grid gridOf(ivec4 data) { return Grid(data.x, ivec2(data.y, data.z), data.w); }

// The parity in the lowest bit, and above that the number of the cell's first node.
TRIMLAB_FN int cellAt(Grid grid, ivec2 place) {
  int bit = (place.y * grid.size.x + place.x) * grid.cellBits;
  ++trimCost;
  uint word = texelFetch(cellWords, 4 * grid.firstCellTexel + (bit >> 5)).x;
  uint cellMask = ~0u >> (32 - grid.cellBits);
  return int(word >> (bit & 31) & cellMask);
}

TRIMLAB_FN ArcNode arcAt(Grid grid, int node) {
  ++trimCost;
  uvec4 words = texelFetch(cellTexels, grid.firstCellTexel - 1 - node);
  int links = int(words.w);
  return ArcNode(vec2(unpackHalves(words.x)), vec2(unpackHalves(words.y)), vec2(unpackSignedHalves(int(words.z))) / 16384.0f,
                 links, links >> 1, links >> 2);
}

TRIMLAB_FN bool isLeftOf(ArcNode arc, vec2 p) {
  vec2 chord = arc.end - arc.start;
  vec2 offset = p - arc.start;
  float squared = dot(chord, chord);
  float s = clamp(dot(offset, chord) / squared, 0.0f, 1.0f);
  return chord.x * offset.y - chord.y * offset.x > squared * s * (1.0f - s) * (arc.bow.x + arc.bow.y * s);
}

TRIMLAB_FN bool isInside(TrimQuery query) {
  Grid grid = gridOf(query.data);
  vec2 p = clamp(query.local * 65535.0f, 0.25f, 65534.75f);
  int parity = cellAt(grid, ivec2(p * (vec2(grid.size) / 65535.0f)));
  int next = parity >> 1;
  // An empty cell has a node that changes nothing. A branch around it gains nothing on Mesa.
#ifndef TRIMLAB_GLSL
  if (next == 0) return parity != 0;
#endif
  do {
    ArcNode arc = arcAt(grid, next);
    int beside = arc.flipsAtStart ^ int(isLeftOf(arc, p));
    int above = arc.flipsAtStart ^ arc.flipsAtEnd;
    parity ^= p.y > arc.end.y ? above : (p.y > arc.start.y ? beside : 0);
    next = arc.next;
  } while (next != 0);
  return (parity & 1) != 0;
}

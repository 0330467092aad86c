// What a trimming technique is asked, and has to define.
#include "tile_record.inc"

struct TrimQuery {
  // What `trimDataOf` returned for the fragment's tile.
  ivec4 data;
  // The point within its tile, from 0 to 1, and its change from one pixel to the next. This is exact at any zoom.
  vec2 local;
  vec2 localAlongX;
  vec2 localAlongY;
  // The same within its face's domain.
  vec2 uv;
  vec2 uvAlongX;
  vec2 uvAlongY;
};

// A technique adds one for each fetch.
int trimCost = 0;

// The nearest stretch of a loop that the test has met, in the face's domain: its start, from the query's point, and its
// chord. A technique that can tell calls noteEdge.
vec4 trimEdge = vec4(1e9, 1e9, 0.0, 0.0);

void noteEdge(vec2 start, vec2 chord) {
#ifdef TEST_SEARCH
  float known = abs(trimEdge.x * trimEdge.w - trimEdge.y * trimEdge.z) * length(chord);
  float found = abs(start.x * chord.y - start.y * chord.x) * length(trimEdge.zw);
  if (found <= known) trimEdge = vec4(start, chord);
#endif
}

// Runs before the rasteriser, once for each tile or vertex.
ivec4 trimDataOf(TileRecord tile);

bool isInside(TrimQuery query);

#include TECHNIQUE

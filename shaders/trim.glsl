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

// Runs before the rasteriser, once for each tile or vertex.
ivec4 trimDataOf(TileRecord tile);

bool isInside(TrimQuery query);

#include TECHNIQUE

// The extra pass, which draws nothing.
#include "techniques/table/votes.glsl"

ivec4 trimDataOf(TileRecord tile) { return ivec4(tile.row, 0, 0, 0); }

bool isInside(TrimQuery query) {
  vote(query, query.data.x);
  return false;
}

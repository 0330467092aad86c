// Wu and Peters' trim test. VOTES and JOINTS add what their files describe.
#include "techniques/table/search.glsl"
#ifdef VOTES
#include "techniques/table/votes.glsl"
#endif
#ifdef JOINTS
#include "techniques/table/joints.glsl"
#endif

layout(binding = 4) uniform isamplerBuffer strips;
layout(binding = 5) uniform isamplerBuffer rows;
layout(binding = 6) uniform usamplerBuffer intercepts;

// A tile's v-strip.
struct Strip {
  ivec2 rows;
  // The intercept at the tile's left side.
  uint left;
  int band;
};
Strip stripOf(ivec4 data) { return Strip(data.xy, uint(data.z), data.w); }

// A tile of a joint table has this in place of its first row, and then its own number.
const int inJointTable = -1;

ivec4 trimDataOf(TileRecord tile) {
#ifdef JOINTS
  if (jointTileAt(tile.index).firstPoint >= 0) return ivec4(inJointTable, tile.index, 0, 0);
#endif
  return ivec4(texelFetch(strips, tile.row).xy, tile.column << 16, tile.row);
}

bool isInside(TrimQuery query) {
#ifdef JOINTS
  if (query.data.x == inJointTable) return isInsideJointDomain(query.data.y, query.local);
#endif
  Strip strip = stripOf(query.data);
#ifdef VOTES
  vote(query, strip.band);
#endif
  uint u = strip.left + uint(clamp(query.local.x * 65536.0, 0.0, 65535.0));
  return isInsideTable(rows, intercepts, strip.rows, u, query.local.y);
}

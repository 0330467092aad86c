// Wu and Peters' trim test. VOTES and JOINTS add what their files describe.
#ifdef TRIMLAB_GLSL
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
#endif

// A tile's v-strip.
struct Strip {
  ivec2 rows;
  // The intercept at the tile's left side.
  uint left;
  int band;
};
TRIMLAB_FN Strip stripOf(ivec4 data) { return Strip(ivec2(data), uint(data.z), data.w); }

// A tile of a joint table has this in place of its first row, and then its own number.
TRIMLAB_CONST int inJointTable = -1;

TRIMLAB_FN ivec4 trimDataOf(TileRecord tile) {
#ifdef JOINTS
  if (jointTileAt(tile.index).firstPoint >= 0) return ivec4(inJointTable, tile.index, 0, 0);
#endif
  return ivec4(ivec2(texelFetch(strips, tile.row)), tile.column << 16, tile.row);
}

TRIMLAB_FN bool isInside(TrimQuery query) {
#ifdef JOINTS
  if (query.data.x == inJointTable) return isInsideJointDomain(query.data.y, query.local);
#endif
  Strip strip = stripOf(query.data);
#ifdef VOTES
  vote(query, strip.band);
#endif
  uint u = strip.left + uint(clamp(query.local.x * 65536.0f, 0.0f, 65535.0f));
  return isInsideTable(rows, intercepts, strip.rows, u, query.local.y);
}

// Wu and Peters, on jointly trimming multiple patches: a fragment is mapped into the joint domain, which has one table.
// See JointTables.
#include "techniques/table/search.glsl"

layout(binding = 7) uniform isamplerBuffer jointStrips;
layout(binding = 8) uniform isamplerBuffer jointRows;
layout(binding = 9) uniform usamplerBuffer jointIntercepts;
layout(binding = 10) uniform isamplerBuffer jointTiles;
layout(binding = 11) uniform samplerBuffer chartPoints;

// The same as a JointTile. The first point is -1 if the tile has no joint table.
struct JointTile {
  int band;
  int columns;
  int firstPoint;
  ivec2 degrees;
};

JointTile jointTileAt(int tile) {
  ivec4 words = texelFetch(jointTiles, tile);
  return JointTile(words.x, words.y, words.z, ivec2(words.w & 0xFFFF, words.w >> 16));
}

// The tile's part of its chart, by Horner's scheme in the Bernstein basis. The table runs from 0 to 1.
vec2 toJointDomain(JointTile tile, vec2 local) {
  vec3 sum = vec3(0.0);
  vec2 factors = vec2(1.0);
  for (int j = 0, point = tile.firstPoint; j <= tile.degrees.y; ++j) {
    vec3 row = vec3(0.0);
    factors.x = 1.0;
    for (int i = 0; i <= tile.degrees.x; ++i, ++point, ++trimCost) {
      row = row * (1.0 - local.x) + factors.x * texelFetch(chartPoints, point).xyz;
      factors.x *= local.x * float(tile.degrees.x - i) / float(i + 1);
    }
    sum = sum * (1.0 - local.y) + factors.y * row;
    factors.y *= local.y * float(tile.degrees.y - j) / float(j + 1);
  }
  return sum.xy / sum.z;
}

bool isInsideJointDomain(int tileIndex, vec2 local) {
  JointTile tile = jointTileAt(tileIndex);
  vec2 point = toJointDomain(tile, clamp(local, 0.0, 1.0));
  uint u = uint(max(point.x, 0.0) * float(tile.columns) * 65536.0);
  return isInsideTable(jointRows, jointIntercepts, texelFetch(jointStrips, tile.band).xy, u, point.y);
}

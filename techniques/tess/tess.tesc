#define PATCH patch out
#include "techniques/shared/levels.glsl"
#include "techniques/tess/patch.glsl"
#include "trim.glsl"

layout(vertices = 1) out;
layout(std430, binding = 0) readonly buffer Tiles { TileRecord tiles[]; };

in int tileIndex[];

void main() {
  TileRecord tile = tiles[tileIndex[0]];
  // See gridSteps.
  tileSteps = max(tile.levels, 2);
  tileDegrees = tile.degrees;
  tileGrids = tile.grids;
  tileFirstPoint = tile.firstPoint;
  tilePointsAlongU = tile.pointsAlongU;
  tileOrigin = tile.origin;
  tileSize = tile.size;
  tileTrimData = trimDataOf(tile);
  tileColour = tile.colour;
  tilePlacement = tile.placement;
  tileOutwards = tile.outwards;
  tileNetDepth = tile.netDepth;
  setLevels(vec2(tile.levels));
}

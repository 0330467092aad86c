// For a last stage before the rasteriser that knows its vertex's tile.
#define VARYING out
#include "place.glsl"
#include "surface_varyings.glsl"
#include "trim.glsl"

layout(std430, binding = 0) readonly buffer Tiles { TileRecord tiles[]; };

void emitVertexOf(TileRecord tile, vec2 local, vec3 position, vec3 normal) {
  place(position);
  cullBack(position, normal, float(tile.outwards));
  surfaceNormal = normal;
  surfaceLocal = local;
  surfaceUv = tile.origin + local * tile.size;
  surfaceTrimData = trimDataOf(tile);
  surfaceColour = tile.colour;
  surfacePlacement = tile.placement;
}

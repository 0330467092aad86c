// A vertex of a mesh that the host has made for a tile.
#include "tile_vertex.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 local;
layout(location = 3) in int tile;

void main() { emitVertexOf(tiles[tile], local, position, normal); }

// One Bezier patch of a tile. This file is compiled both as C++ and as GLSL, in the std430 layout.
struct PieceRecord {
  // Its lower and upper corners within the tile.
  vec4 corners;
  ivec2 levels;
  ivec2 degrees;
  int firstPoint;
  int tile;
  ivec2 unused;
};

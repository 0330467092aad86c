// One tile, as the shaders read it. This file is compiled both as C++ and as GLSL, in the std430 layout.
struct TileRecord {
  ivec2 levels;
  ivec2 degrees;
  // The first texels of the basis grids along u and v.
  ivec2 grids;
  // The first of its control points, and how many there are along u.
  int firstPoint;
  int pointsAlongU;
  // The tile within its face's domain, which runs from 0 to 1.
  vec2 origin;
  vec2 size;
  // Its column, counted within its placement, and its row, counted over all bands.
  int column;
  int row;
  int placement;
  int face;
  uint colour;
  int index;
  // See outwardSide.
  int outwards;
  // The depth from which its control points count; see NetAnchors.
  float netDepth;
};

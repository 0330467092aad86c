// Where a piece's levels are agreed on: pieces that share a slot all get the most that any of them asks for. This file is
// compiled both as C++ and as GLSL, in the std430 layout.
struct LevelSlots {
  ivec2 levels;
  // For the number of parts along each axis.
  int parts;
  float toleranceShare;
};

// Pre-tessellation divides a piece into at most this many parts along each axis.
const int mostParts = 32;

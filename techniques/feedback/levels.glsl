// The levels that levels.comp has chosen.
#include "techniques/feedback/level_slots.inc"
#include "techniques/feedback/part.glsl"
#include "techniques/shared/piece_record.inc"

layout(std430, binding = 1) readonly buffer Pieces { PieceRecord pieces[]; };
layout(std430, binding = 2) readonly buffer Slots { LevelSlots slots[]; };
layout(std430, binding = 3) buffer Agreed { int agreed[]; };

const int highestLevel = 64;

// The first of a piece's parts, if it has that many along each axis. The others differ only in their cell.
Part firstPartOf(int piece, int parts) {
  ivec2 levels = ivec2(agreed[slots[piece].levels.x], agreed[slots[piece].levels.y]);
  return Part(piece, ivec2(0), parts, min((levels + parts - 1) / parts, highestLevel));
}

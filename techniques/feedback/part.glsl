// One of the equal parts into which the estimation pass divides a piece.
struct Part {
  int piece;
  ivec2 cell;
  int cellsAcross;
  ivec2 levels;
};

// Between stages and in the feedback buffer, a part is four ints. The second has the cell and their number, in a byte each.
ivec4 packPart(Part part) { return ivec4(part.piece, part.cell.x | part.cell.y << 8 | part.cellsAcross << 16, part.levels); }
Part unpackPart(ivec4 words) { return Part(words.x, ivec2(words.y, words.y >> 8) & 255, words.y >> 16, words.zw); }

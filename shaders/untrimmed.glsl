ivec4 trimDataOf(TileRecord tile) { return ivec4(0); }

bool isInside(TrimQuery query) { return true; }

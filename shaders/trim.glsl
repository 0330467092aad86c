// What a trimming technique has to define.
#include "tile_record.inc"

#ifdef TEST_SEARCH
const bool notesEdges = true;
#else
const bool notesEdges = false;
#endif
#include "trim_query.inc"

// Runs before the rasteriser, once for each tile or vertex.
ivec4 trimDataOf(TileRecord tile);

bool isInside(TrimQuery query);

#include TECHNIQUE

// A patch is one vertex, and its number is the tile's.
out int tileIndex;

void main() { tileIndex = gl_VertexID; }

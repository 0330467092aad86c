// Wu and Peters: take the nearest scan line, and count the intercepts to the left by a binary search.

layout(binding = 4) uniform isamplerBuffer strips;
layout(binding = 5) uniform isamplerBuffer rows;
layout(binding = 6) uniform usamplerBuffer intercepts;

// A tile's v-strip.
struct Strip {
  int firstRow;
  int rowCount;
  // The intercept at the tile's left side. An intercept is its column, and then 16 bits for its place in the column.
  uint left;
};

ivec4 trimDataOf(TileRecord tile) { return ivec4(texelFetch(strips, tile.row).xy, tile.column << 16, 0); }
Strip stripOf(ivec4 data) { return Strip(data.x, data.y, uint(data.z)); }

bool isInside(TrimQuery query) {
  Strip strip = stripOf(query.data);
  int line = clamp(int(query.local.y * float(strip.rowCount)), 0, strip.rowCount - 1);
  uint u = strip.left + uint(clamp(query.local.x * 65536.0, 0.0, 65535.0));
  ivec2 row = texelFetch(rows, strip.firstRow + line).xy;
  ++trimCost;
  int first = row.x;
  int last = row.y;
  while (first < last) {
    int middle = (first + last) >> 1;
    ++trimCost;
    bool passed = texelFetch(intercepts, middle).x <= u;
    first = passed ? middle + 1 : first;
    last = passed ? last : middle;
  }
  return ((first - row.x) & 1) == 1;
}

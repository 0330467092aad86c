// Wu and Peters: take the nearest scan line, and count the intercepts to the left by a binary search.

layout(binding = 4) uniform isamplerBuffer strips;
layout(binding = 5) uniform isamplerBuffer rows;
layout(binding = 6) uniform usamplerBuffer intercepts;

// The strip's first row and number of rows, and the intercept at the tile's left side.
ivec4 trimDataOf(TileRecord tile) { return ivec4(texelFetch(strips, tile.bands.y).xy, tile.bands.x << 16, 0); }

bool isInside(TrimQuery query) {
  int line = clamp(int(query.local.y * float(query.data.y)), 0, query.data.y - 1);
  uint u = uint(query.data.z) + uint(clamp(query.local.x * 65536.0, 0.0, 65535.0));
  ivec2 row = texelFetch(rows, query.data.x + line).xy;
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

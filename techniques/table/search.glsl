// Wu and Peters: take the nearest scan line, and count the intercepts to the left by a binary search.

// `strip` is the first row and the number of rows, and `v` runs from 0 to 1 over them. An intercept is its column, and
// then 16 bits for its place in the column.
TRIMLAB_FN bool isInsideTable(isamplerBuffer tableRows, usamplerBuffer tableIntercepts, ivec2 strip, uint u, float v) {
  ivec2 row = ivec2(texelFetch(tableRows, strip.x + clamp(int(v * float(strip.y)), 0, strip.y - 1)));
  ++trimCost;
  int first = row.x;
  int last = row.y;
  while (first < last) {
    int middle = (first + last) >> 1;
    ++trimCost;
    bool passed = texelFetch(tableIntercepts, middle).x <= u;
    first = passed ? middle + 1 : first;
    last = passed ? last : middle;
  }
  return ((first - row.x) & 1) == 1;
}

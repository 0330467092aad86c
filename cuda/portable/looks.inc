// Reads a LookTable: what pixels need to know of placements beside their colours. Each index counts texels.

// The values of `frame.paint`: where a pixel's colour comes from, if not from its face's own.
TRIMLAB_CONST int noPaint = 0, zebraPaint = 1, gaussianPaint = 2, meanPaint = 3, draftPaint = 4, whitePaint = 5;

TRIMLAB_FN vec4 realsAt(LookBuffer looks, int index) { return uintBitsToFloat(texelFetch(looks, index)); }
TRIMLAB_FN ivec4 wholesAt(LookBuffer looks, int index) { return ivec4(texelFetch(looks, index)); }

struct PlacementLook {
  // By how many pixels it stands back from a face that it is tied with.
  float setback;
  // Its face's cells, or 0 if the face is flat; and the three columns of its instance's transform.
  int surface;
  int transform;
};

TRIMLAB_FN PlacementLook lookOf(LookBuffer looks, int placement) {
  uvec4 texel = texelFetch(looks, placement);
  return PlacementLook(uintBitsToFloat(texel.x), int(texel.y), int(texel.z));
}

// A rectangle of a face's domain, which runs from 0 to 1. On it, the weighted point is a polynomial of (uv - origin) * scale.
struct SurfaceCell {
  vec2 origin;
  vec2 scale;
  // Its terms, from the highest powers down, and along u first.
  ivec2 counts;
  int firstTerm;
  // The terms are in lengths of the cell's size, and this is one over that.
  float inverseSize;
  // Where the next cells start.
  vec2 from;
  vec2 to;
};

// Of `count` intervals whose starts are in the texels from `first` on.
TRIMLAB_FN int intervalAt(LookBuffer looks, int first, int count, float t) {
  int low = 0;
  for (int left = count; left > 1; left -= left / 2) low += realsAt(looks, first + low + left / 2).x <= t ? left / 2 : 0;
  return low;
}

// A surface is its numbers of columns and rows, the range of each of those, two texels for each cell, and their terms.
TRIMLAB_FN SurfaceCell cellAt(LookBuffer looks, int surface, vec2 uv) {
  ivec4 counts = wholesAt(looks, surface);
  int column = intervalAt(looks, surface + 1, counts.x, uv.x);
  int row = intervalAt(looks, surface + 1 + counts.x, counts.y, uv.y);
  int cell = surface + 1 + counts.x + counts.y + 2 * (row * counts.x + column);
  vec4 map = realsAt(looks, cell), alongU = realsAt(looks, surface + 1 + column), alongV = realsAt(looks, surface + 1 + counts.x + row);
  uvec4 terms = texelFetch(looks, cell + 1);
  return SurfaceCell(vec2(map.x, map.y), vec2(map.z, map.w), ivec2(int(terms.x), int(terms.y)), surface + int(terms.z),
                     uintBitsToFloat(terms.w), vec2(alongU.x, alongV.x), vec2(alongU.y, alongV.y));
}

TRIMLAB_FN mat3 modelFromPartOf(LookBuffer looks, PlacementLook look) {
  return mat3(vec3(realsAt(looks, look.transform)), vec3(realsAt(looks, look.transform + 1)), vec3(realsAt(looks, look.transform + 2)));
}

// Krishnamurthy et al., section 6: a point is the product of a row of each basis grid with the control points.
#define VARYING out
#include "normals.glsl"
#include "place.glsl"
#include "surface_varyings.glsl"

layout(quads, equal_spacing, ccw) in;
layout(binding = 0) uniform samplerBuffer basisGrid;
layout(binding = 1) uniform samplerBuffer nets;

patch in ivec4 tileShape;
patch in ivec4 tileTexels;
patch in vec4 tileRectangle;
patch in ivec4 tileTrimData;
patch in ivec3 tileLook;

void main() {
  vec2 steps = vec2(tileShape.xy);
  ivec2 degrees = tileShape.zw;
  vec2 step = round(gl_TessCoord.xy * steps);
  ivec2 rows = tileTexels.xy + ivec2(step) * (degrees + 2);
  int point = tileTexels.z + int(texelFetch(basisGrid, rows.x).x) + int(texelFetch(basisGrid, rows.y).x) * tileTexels.w;

  // On a tile's border all but one function of the other axis are zero, so both tiles there add the same terms.
  precise vec4 sum = vec4(0.0);
  vec4 sumU = vec4(0.0), sumV = vec4(0.0), sumUV = vec4(0.0);
  for (int j = 0; j <= degrees.y; ++j, point += tileTexels.w) {
    precise vec4 row = vec4(0.0);
    vec4 rowU = vec4(0.0);
    for (int i = 0; i <= degrees.x; ++i) {
      vec2 basis = texelFetch(basisGrid, rows.x + 1 + i).xy;
      vec4 control = texelFetch(nets, point + i);
      row += basis.x * control;
      rowU += basis.y * control;
    }
    vec2 basis = texelFetch(basisGrid, rows.y + 1 + j).xy;
    sum += basis.x * row;
    sumU += basis.x * rowU;
    sumV += basis.y * row;
    sumUV += basis.y * rowU;
  }
  precise vec3 position = sum.xyz / sum.w;
  vec2 local = step / steps;
  place(position);
  vec3 normal = normalOf(sum, sumU, sumV, sumUV, local);
  cullBack(position, normal, float(tileLook.z));
  surfaceNormal = normal;
  surfaceLocal = local;
  surfaceUv = tileRectangle.xy + local * tileRectangle.zw;
  surfaceTrimData = tileTrimData;
  surfaceColour = uint(tileLook.x);
  surfacePlacement = tileLook.y;
}

// Krishnamurthy et al., section 6: a point is the product of a row of each basis grid with the control points.
#define PATCH patch in
#define VARYING out
#include "normals.glsl"
#include "place.glsl"
#include "surface_varyings.glsl"
#include "techniques/tess/patch.glsl"

layout(quads, equal_spacing, ccw) in;
layout(binding = 0) uniform samplerBuffer basisGrid;
layout(binding = 1) uniform samplerBuffer nets;

void main() {
  vec2 steps = vec2(tileSteps);
  ivec2 degrees = tileDegrees;
  vec2 step = round(gl_TessCoord.xy * steps);
  ivec2 rows = tileGrids + ivec2(step) * (degrees + 2);
  int point = tileFirstPoint + int(texelFetch(basisGrid, rows.x).x) + int(texelFetch(basisGrid, rows.y).x) * tilePointsAlongU;

  // On a tile's border all but one function of the other axis are zero, so both tiles there add the same terms.
  precise vec4 sum = vec4(0.0);
  vec4 sumU = vec4(0.0), sumV = vec4(0.0), sumUV = vec4(0.0);
  for (int j = 0; j <= degrees.y; ++j, point += tilePointsAlongU) {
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
  precise vec3 position = sum.xyz / sum.w - vec3(0.0, 0.0, tileNetDepth);
  vec2 local = step / steps;
  place(position);
  vec3 normal = normalOf(sum, sumU, sumV, sumUV, local);
  cullBack(position, normal, float(tileOutwards));
  surfaceNormal = normal;
  surfaceLocal = local;
  surfaceUv = tileOrigin + local * tileSize;
  surfaceTrimData = tileTrimData;
  surfaceColour = tileColour;
  surfacePlacement = tilePlacement;
}

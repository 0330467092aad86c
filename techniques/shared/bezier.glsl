// A Bezier patch of any degree, reduced to the 2 x 2 points that give both its position and its derivatives.
#include "normals.glsl"

layout(binding = 0) uniform samplerBuffer piecePoints;

// The next binomial coefficient times the next power of t, for Horner's scheme. The last one at t = 1 is exactly 1.
float nextFactor(float factor, float t, int i, int degree) {
  return t == 1.0 && i == degree - 1 ? 1.0 : factor * t * float(degree - i) / float(i);
}

void evaluateBezier(int firstPoint, ivec2 degrees, vec2 t, out vec3 position, out vec3 normal) {
  vec2 s = 1.0 - t;
  precise vec4 c00 = vec4(0.0), c10 = vec4(0.0), c01 = vec4(0.0), c11 = vec4(0.0);
  float factorV = 1.0;
  for (int j = 0; j <= degrees.y; ++j) {
    int row = firstPoint + j * (degrees.x + 1);
    precise vec4 left = texelFetch(piecePoints, row);
    precise vec4 right = texelFetch(piecePoints, row + 1);
    vec4 last = right;
    float factorU = 1.0;
    for (int i = 1; i < degrees.x; ++i) {
      factorU = nextFactor(factorU, t.x, i, degrees.x);
      left = left * s.x + factorU * last;
      last = texelFetch(piecePoints, row + i + 1);
      right = right * s.x + factorU * last;
    }
    if (j > 0) {
      c01 = c01 * s.y + factorV * left;
      c11 = c11 * s.y + factorV * right;
    }
    if (j < degrees.y) {
      if (j > 0) factorV = nextFactor(factorV, t.y, j, degrees.y);
      c00 = c00 * s.y + factorV * left;
      c10 = c10 * s.y + factorV * right;
    }
  }
  precise vec4 bottom = c00 * s.x + c10 * t.x;
  precise vec4 top = c01 * s.x + c11 * t.x;
  precise vec4 sum = bottom * s.y + top * t.y;
  position = sum.xyz / sum.w;
  vec2 n = vec2(degrees);
  normal = normalOf(sum, n.x * mix(c10 - c00, c11 - c01, t.y), n.y * (top - bottom), n.x * n.y * (c11 - c01 - c10 + c00), t);
}

// Schollmeyer and Froehlich, section 4.3: whether a ray from a point towards +u crosses a monotone curve, found by
// halving the curve until the point is outside the box of what is left. No intersection is computed.
// The layout is described in techniques/shared/curve_packing.hpp.
#include "trims/face_data.glsl"

vec2 positionOf(uvec4 joint) { return uintBitsToFloat(joint.xy); }
// Of the curve that starts at a joint. The degree is 0 where a chain ends.
int curveInnerPointAt(uvec4 joint) { return int(joint.z); }
int curveDegreeAt(uvec4 joint) { return int(joint.w & 255u); }
// See bandOf.
vec2 curveBandAt(uvec4 joint) { return vec2(-float(joint.w >> 8 & 4095u), float(joint.w >> 20)) / 4095.0; }

// Relative to the curve's start, by Horner's scheme in the Bernstein basis.
vec2 curvePoint(int face, uvec4 joint, vec2 chord, float t) {
  int degree = curveDegreeAt(joint);
  vec3 sum = vec3(0.0, 0.0, 1.0);
  float factor = 1.0;
  for (int i = 1; i < degree; ++i) {
    factor *= t * float(degree - i + 1) / float(i);
    sum = sum * (1.0 - t) + factor * uintBitsToFloat(texelAt(face, curveInnerPointAt(joint) + i - 1).xyz);
  }
  sum = sum * (1.0 - t) + factor * t / float(degree) * vec3(chord, 1.0);
  return sum.xy / sum.z;
}

bool isBetween(vec2 p, vec2 a, vec2 b) { return (a.x < p.x) != (b.x < p.x); }

// The curve starts at `joint` and ends at `end`, and one of the two is below the point.
bool curveIsRightOf(vec2 p, int face, uvec4 joint, vec2 end) {
  int degree = curveDegreeAt(joint);
  vec2 chord = end - positionOf(joint);
  p -= positionOf(joint);
  if (degree == 1) noteEdge(-p, chord);
  if (degree == 1) return (chord.x * p.y >= p.x * chord.y) == (chord.y > 0.0);
  vec2 a = vec2(0.0);
  vec2 b = chord;
  // Coverage needs the stretch of the curve that is near the point, which only the search finds.
#if defined(USES_BANDS) && !defined(TEST_SEARCH)
  float area = chord.x * chord.y;
  float offChord = (p.x * chord.y - p.y * chord.x) * sign(area);
  vec2 band = curveBandAt(joint) * abs(area);
  // Beside the band, one end of the chord is on the same side of the point as the curve is.
  if (offChord < band.x) a = chord;
  if (offChord > band.y) b = vec2(0.0);
#endif
  float t = 0.5;
  for (float stride = 0.25; stride > 1e-7 && isBetween(p, a, b); stride *= 0.5) {
    vec2 middle = curvePoint(face, joint, chord, t);
    bool later = (middle.y < p.y) == (chord.y > 0.0);
    a = later ? middle : a;
    b = later ? b : middle;
    t += later ? stride : -stride;
  }
  noteEdge(a - p, b - a);
  return a.x >= p.x;
}

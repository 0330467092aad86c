// Schollmeyer and Froehlich, section 4.3: whether a ray from a point towards +u crosses a monotone curve, found by
// halving the curve until the point is outside the box of what is left. No intersection is computed.
// The layout is described in techniques/shared/curve_packing.hpp.
#ifdef TRIMLAB_GLSL
#include "trims/face_data.glsl"
#ifdef USES_BANDS
const bool usesBands = true;
#else
const bool usesBands = false;
#endif
#endif

TRIMLAB_FN vec2 positionOf(uvec4 joint) { return uintBitsToFloat(uvec2(joint)); }
// Of the curve that starts at a joint. The degree is 0 where a chain ends.
TRIMLAB_FN int curveInnerPointAt(uvec4 joint) { return int(joint.z); }
TRIMLAB_FN int curveDegreeAt(uvec4 joint) { return int(joint.w & 255u); }
// See bandOf.
TRIMLAB_FN vec2 curveBandAt(uvec4 joint) { return vec2(-float(joint.w >> 8 & 4095u), float(joint.w >> 20)) / 4095.0f; }

// Relative to the curve's start, by Horner's scheme in the Bernstein basis.
TRIMLAB_FN vec2 curvePoint(int face, uvec4 joint, vec2 chord, float t) {
  int degree = curveDegreeAt(joint);
  vec3 sum = vec3(0.0f, 0.0f, 1.0f);
  float factor = 1.0f;
  for (int i = 1; i < degree; ++i) {
    factor *= t * float(degree - i + 1) / float(i);
    sum = sum * (1.0f - t) + factor * uintBitsToFloat(uvec3(texelAt(face, curveInnerPointAt(joint) + i - 1)));
  }
  sum = sum * (1.0f - t) + factor * t / float(degree) * vec3(chord, 1.0f);
  return vec2(sum) / sum.z;
}

TRIMLAB_FN bool isBetween(vec2 p, vec2 a, vec2 b) { return (a.x < p.x) != (b.x < p.x); }

// The curve starts at `joint` and ends at `end`, and one of the two is below the point.
TRIMLAB_FN bool curveIsRightOf(vec2 p, int face, uvec4 joint, vec2 end) {
  int degree = curveDegreeAt(joint);
  vec2 chord = end - positionOf(joint);
  p -= positionOf(joint);
  if (degree == 1) noteEdge(-p, chord);
  if (degree == 1) return (chord.x * p.y >= p.x * chord.y) == (chord.y > 0.0f);
  vec2 a = vec2(0.0f);
  vec2 b = chord;
  // Coverage needs the stretch of the curve that is near the point, which only the search finds.
  if (usesBands && !notesEdges) {
    float area = chord.x * chord.y;
    float offChord = (p.x * chord.y - p.y * chord.x) * sign(area);
    vec2 band = curveBandAt(joint) * abs(area);
    // Beside the band, one end of the chord is on the same side of the point as the curve is.
    if (offChord < band.x) a = chord;
    if (offChord > band.y) b = vec2(0.0f);
  }
  float t = 0.5f;
  for (float stride = 0.25f; stride > 1e-7f && isBetween(p, a, b); stride *= 0.5f) {
    vec2 middle = curvePoint(face, joint, chord, t);
    bool later = (middle.y < p.y) == (chord.y > 0.0f);
    a = later ? middle : a;
    b = later ? b : middle;
    t += later ? stride : -stride;
  }
  noteEdge(a - p, b - a);
  return a.x >= p.x;
}

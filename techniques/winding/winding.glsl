// The generalised winding number: the angle through which the curves go round a point, in turns. Seen from outside its
// box a curve has the angle of its chord, and otherwise it is halved. Near a gap the number is a fraction, and is rounded.
#ifdef TRIMLAB_GLSL
#include "trims/curves.glsl"
#endif

// Both ends are relative to the point.
TRIMLAB_FN float angleOfChord(vec2 from, vec2 to) {
  // Even from very near, the products must stay within a float's range.
  from *= 1e6f;
  to *= 1e6f;
  return atan(from.x * to.y - from.y * to.x, dot(from, to));
}

TRIMLAB_FN bool boxHoldsOrigin(vec2 a, vec2 b) { return (a.x < 0.0f) != (b.x < 0.0f) && (a.y < 0.0f) != (b.y < 0.0f); }

// The curve is monotone, so the point is in the box of one half at most, and no stack is needed.
TRIMLAB_FN float angleOfCurve(int face, uvec4 joint, vec2 chord, vec2 start, vec2 end) {
  vec2 a = start, b = end;
  float angle = 0.0f, t = 0.5f;
  for (float stride = 0.25f; stride > 1e-7f && curveDegreeAt(joint) > 1 && boxHoldsOrigin(a, b); stride *= 0.5f) {
    vec2 middle = start + curvePoint(face, joint, chord, t);
    bool later = !boxHoldsOrigin(a, middle);
    angle += angleOfChord(later ? a : middle, later ? middle : b);
    a = later ? middle : a;
    b = later ? b : middle;
    t += later ? stride : -stride;
  }
  return angle + angleOfChord(a, b);
}

TRIMLAB_FN bool isInside(TrimQuery query) {
  // Joints are multiples of 2^-24. This keeps the point off them, and so off the sides of the domain.
  const float leastStep = 1.0f / 16777216.0f;
  vec2 p = clamp(query.uv, leastStep, 1.0f - leastStep);
  const vec2 nudge = vec2(1e-10f, 1.7e-10f);
  int face = query.data.x;
  float angle = 0.0f;
  uvec4 joint = uvec4(0);
  for (int index = 0; index < query.data.y; ++index) {
    uvec4 next = texelAt(face, index);
    TRIMLAB_PRECISE vec2 start = (positionOf(joint) - p) + nudge, end = (positionOf(next) - p) + nudge;
    if (curveDegreeAt(joint) != 0) angle += angleOfCurve(face, joint, positionOf(next) - positionOf(joint), start, end);
    joint = next;
  }
  return (int(abs(angle) / radians(360.0f) + 0.5f) & 1) == 1;
}

// The generalised winding number: the angle through which the curves go round a point, in turns. Seen from outside its
// box a curve has the angle of its chord, and otherwise it is halved. Near a gap the number is a fraction, and is rounded.
#include "trims/curves.glsl"

// Both ends are relative to the point.
float angleOfChord(vec2 from, vec2 to) {
  // Even from very near, the products must stay within a float's range.
  from *= 1e6;
  to *= 1e6;
  return atan(from.x * to.y - from.y * to.x, dot(from, to));
}

bool boxHoldsOrigin(vec2 a, vec2 b) { return (a.x < 0.0) != (b.x < 0.0) && (a.y < 0.0) != (b.y < 0.0); }

// The curve is monotone, so the point is in the box of one half at most, and no stack is needed.
float angleOfCurve(int face, uvec4 joint, vec2 chord, vec2 start, vec2 end) {
  vec2 a = start, b = end;
  float angle = 0.0, t = 0.5;
  for (float stride = 0.25; stride > 1e-7 && curveDegreeAt(joint) > 1 && boxHoldsOrigin(a, b); stride *= 0.5) {
    vec2 middle = start + curvePoint(face, joint, chord, t);
    bool later = !boxHoldsOrigin(a, middle);
    angle += angleOfChord(later ? a : middle, later ? middle : b);
    a = later ? middle : a;
    b = later ? b : middle;
    t += later ? stride : -stride;
  }
  return angle + angleOfChord(a, b);
}

bool isInside(TrimQuery query) {
  // Joints are multiples of 2^-24. This keeps the point off them, and so off the sides of the domain.
  vec2 p = clamp(query.uv, exp2(-24.0), 1.0 - exp2(-24.0));
  const vec2 nudge = vec2(1e-10, 1.7e-10);
  int face = query.data.x;
  float angle = 0.0;
  uvec4 joint = uvec4(0);
  for (int index = 0; index < query.data.y; ++index) {
    uvec4 next = texelAt(face, index);
    precise vec2 start = (positionOf(joint) - p) + nudge, end = (positionOf(next) - p) + nudge;
    if (curveDegreeAt(joint) != 0) angle += angleOfCurve(face, joint, positionOf(next) - positionOf(joint), start, end);
    joint = next;
  }
  return (int(round(angle / radians(360.0))) & 1) == 1;
}

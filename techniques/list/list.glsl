// Every curve is tested in turn.
#include "trims/curves.glsl"

bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  int face = query.data.x;
  bool inside = false;
  uvec4 joint = uvec4(0);
  for (int index = 0; index < query.data.y; ++index) {
    uvec4 next = texelAt(face, index);
    if (curveDegreeAt(joint) != 0 && (positionOf(joint).y < p.y) != (positionOf(next).y < p.y)) {
      inside = inside != curveIsRightOf(p, face, joint, positionOf(next));
    }
    joint = next;
  }
  return inside;
}

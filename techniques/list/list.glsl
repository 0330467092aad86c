// Every curve is tested in turn. See packing.cpp for those on the right side of the domain, which are not stored.
#ifdef TRIMLAB_GLSL
#include "trims/curves.glsl"
#endif

TRIMLAB_CONST int startsInside = 1 << 30;

TRIMLAB_FN bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  int face = query.data.x;
  bool inside = (query.data.y & startsInside) != 0;
  uvec4 joint = uvec4(0);
  for (int index = 0; index < (query.data.y & ~startsInside); ++index) {
    uvec4 next = texelAt(face, index);
    bool isBelow = positionOf(next).y < p.y;
    bool endsChain = curveDegreeAt(joint) == 0 || curveDegreeAt(next) == 0;
    inside = inside != (endsChain && isBelow && positionOf(next).x >= 1.0f);
    if (curveDegreeAt(joint) != 0 && (positionOf(joint).y < p.y) != isBelow) {
      inside = inside != curveIsRightOf(p, face, joint, positionOf(next));
    }
    joint = next;
  }
  return inside;
}

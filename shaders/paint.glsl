// PAINT is the frame's kind of paint, CAPS is defined if it has caps, and TIES if some faces stand back.
#include "common.glsl"

layout(binding = 14) uniform usamplerBuffer looks;

#define Real float
#define fractionOf fract
#include "paint.inc"
#undef Real

Triple asTriple(vec3 vector) { return Triple(vector.x, vector.y, vector.z); }
vec3 asVector(Triple triple) { return vec3(triple.x, triple.y, triple.z); }

// `colour` is the fragment's as lit. `normal` is the triangle's, on the viewer's side, and changes by the columns of `turn` in a pixel.
vec3 paintedColour(vec3 colour, int placement, vec2 uv, vec3 normal, mat2x3 turn) {
#if PAINT != 0
  if (PAINT == whitePaint) {
    colour = vec3(1.0);
  } else if (placement < frame.firstCap) {
    Shape shape = Shape(asTriple(normal), 0.0, 0.0);
    PlacementLook look = lookOf(looks, placement);
    if (look.surface != 0) {
      shape = shapeAt(looks, cellAt(looks, look.surface, uv), mat3(frame.eyeFromModel) * modelFromPartOf(looks, look), uv.x, uv.y,
                      shape.normal, PAINT == gaussianPaint || PAINT == meanPaint);
    }
    colour = asVector(paintOf(PAINT, shape, gl_FragCoord.x, gl_FragCoord.y, Turn(asTriple(turn[0]), asTriple(turn[1])),
                              frame.paintParameters, frame.size));
  }
#endif
#ifdef CAPS
  if (placement >= frame.firstCap) {
    colour = asVector(hatched(asTriple(colour), gl_FragCoord.x, gl_FragCoord.y, float(placement - frame.firstCap),
                              frame.pictureScale));
  }
#endif
  return colour;
}

// The fragment's window depth, after it has stood back from the faces that it is tied with.
float settledDepth(int placement) {
#ifdef TIES
  float depth = depthFromWindow(gl_FragCoord.z), slope = length(vec2(dFdx(depth), dFdy(depth)));
  float setback = lookOf(looks, placement).setback;
  if (setback > 0.0) return windowFromDepth(depth + setbackAt(setback, depth, slope));
#endif
  return gl_FragCoord.z;
}

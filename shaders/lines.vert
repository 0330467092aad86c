// DARK is true or false. With ORIENTED, the lines are those of a plan, and lines.frag pulls the dark ones.
#define VARYING out
#include "line_varyings.glsl"
#include "place.glsl"
#include "vertex_inputs.glsl"

void main() {
  vec3 position = (eyeFromVertex * vec4(vertexPosition, 1.0)).xyz;
  vec3 normal = mat3(eyeFromVertex) * vertexNormal.xyz;
  vec3 toEye = normalize(towardsEye(position));
  float facing = dot(normal, toEye);
  bool isEdge = DARK && vertexNormal.w > 0.5;
  place(position);
  float pull = pullOfLine(position, facing, isEdge);
#ifdef ORIENTED
  if (isEdge) pull = 0.0;
  linePosition = position;
  lineNormal = normal;
  lineParity = float(gl_VertexID & 1);
  lineWay = 2.0 * lineParity - 1.0;
#endif
  gl_Position = frame.projection * vec4(position + toEye * pull, 1.0);
  lineColour = frame.paint == whitePaint ? vec4(1.0) : shade(vertexLook.x, facing < 0.0 ? -normal : normal);
  lineColour.a = opacityOf(vertexLook.x);
  lineInk = isEdge ? inkOf(int(round(127.0 * vertexNormal.w)), vertexLook.x) : -1;
  if (isEdge) lineColour = colourOfInk(lineInk);
  linePlacement = int(vertexLook.y);
}

#include "place.glsl"
#include "vertex_inputs.glsl"

layout(location = 1) uniform bool dark;

out vec4 lineColour;
flat out int linePlacement;

void main() {
  vec3 position = (eyeFromVertex * vec4(vertexPosition, 1.0)).xyz;
  vec3 normal = mat3(eyeFromVertex) * vertexNormal.xyz;
  vec3 toEye = normalize(towardsEye(position));
  float facing = dot(normal, toEye);
  bool isEdge = dark && vertexNormal.w > 0.5;
  place(position);
  gl_Position = frame.projection * vec4(position + toEye * pullOfLine(position, facing, isEdge), 1.0);
  lineColour = isEdge ? edgeColour() : shade(vertexLook.x, facing < 0.0 ? -normal : normal);
  if (!isEdge) lineColour.a = opacityOf(vertexLook.x);
  linePlacement = int(vertexLook.y);
}

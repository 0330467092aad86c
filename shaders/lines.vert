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
  float pixel = (frame.perspective > 0.0 ? abs(position.z) : 1.0) / frame.focalPixels;
  // A line's pixel is up to half a pixel beside it, where a slanted face is nearer. An edge must win there. A line that
  // closes gaps must lose, and most of all if its face is turned away, but it keeps within a pixel of its true depth.
  float slope = min(sqrt(max(1.0 - facing * facing, 0.0)) / max(abs(facing), 0.01), 6.0);
  float pull = isEdge ? (0.4 + 0.6 * frame.tolerancePixels) * (1.0 + slope) : (facing < 0.0 ? -0.9 : -0.6);
  place(position);
  gl_Position = frame.projection * vec4(position + toEye * pixel * pull, 1.0);
  lineColour = isEdge ? edgeColour : shade(vertexLook.x, facing < 0.0 ? -normal : normal);
  if (!isEdge) lineColour.a = opacityOf(vertexLook.x);
  linePlacement = int(vertexLook.y);
}

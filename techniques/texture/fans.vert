// A position in texels, and the plane.
layout(location = 0) in vec3 vertex;
layout(location = 0) uniform float atlasSide;

flat out uint planeBit;

void main() {
  gl_Position = vec4(2.0 * vertex.xy / atlasSide - 1.0, 0.5, 1.0);
  planeBit = 1u << int(vertex.z);
}

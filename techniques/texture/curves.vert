// Geiger, section 3.4.1: a vertex is a parameter of a rational Bezier curve, and is evaluated here. See CurveFans.
layout(location = 0) in float t;
layout(location = 1) in ivec2 firstPointAndDegree;
layout(location = 0) uniform float atlasSide;
layout(binding = 0) uniform samplerBuffer curvePoints;

flat out uint planeBit;

void main() {
  int degree = firstPointAndDegree.y;
  vec4 first = texelFetch(curvePoints, firstPointAndDegree.x);
  // Horner's scheme in the Bernstein basis.
  vec3 sum = first.xyz;
  float factor = 1.0;
  for (int i = 1; i <= degree; ++i) {
    factor *= t * float(degree - i + 1) / float(i);
    sum = sum * (1.0 - t) + factor * texelFetch(curvePoints, firstPointAndDegree.x + i).xyz;
  }
  gl_Position = vec4(2.0 * sum.xy / sum.z / atlasSide - 1.0, 0.5, 1.0);
  planeBit = 1u << int(first.w);
}

// Compiles as GLSL and as C++, so that the rasteriser and the ray-cast reference light a point alike.

// A studio of lights that moves with the camera: a key from the upper left, a fill from the right, and a sky.
// `albedo` and the result are sRGB. `normal` is in eye space, has unit length and faces the viewer.
vec3 litColour(vec3 albedo, vec3 normal) {
  const vec3 key = normalize(vec3(-0.45f, 0.65f, 0.62f));
  const vec3 fill = normalize(vec3(0.75f, -0.15f, 0.55f));
  const vec3 highlight = normalize(key + vec3(0.0f, 0.0f, 1.0f));
  float light = 0.15f + 0.06f * normal.y + 0.62f * max(dot(normal, key), 0.0f) + 0.16f * max(dot(normal, fill), 0.0f) +
                0.14f * abs(normal.z);
  float gloss = max(dot(normal, highlight), 0.0f);
  for (int squaring = 0; squaring < 5; ++squaring) gloss *= gloss;
  // Squaring stands in for sRGB's curve. The floor keeps the shape of a black part visible.
  return sqrt((albedo * albedo * 0.97f + 0.03f) * light + 0.14f * gloss);
}

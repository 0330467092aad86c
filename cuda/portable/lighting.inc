// A studio of lights that moves with the camera: a key from the upper left, a fill from the right, and a sky.
// `Real` is a float, or a vector with one for each of several pixels.

// What reaches a point, and what it mirrors.
struct Light {
  Real diffuse;
  Real gloss;
};

// The normal is in eye space, has unit length and faces the viewer.
TRIMLAB_FN Light lightOn(Real x, Real y, Real z) {
  const vec3 key = normalize(vec3(-0.45f, 0.65f, 0.62f));
  const vec3 fill = normalize(vec3(0.75f, -0.15f, 0.55f));
  const vec3 highlight = normalize(key + vec3(0.0f, 0.0f, 1.0f));
  Light light;
  light.diffuse = 0.15f + 0.06f * y + 0.62f * max(x * key.x + y * key.y + z * key.z, 0.0f) +
                  0.16f * max(x * fill.x + y * fill.y + z * fill.z, 0.0f) + 0.14f * abs(z);
  // Below this floor nothing shows, and the power would be too small for a normal float, which is slow on a CPU.
  light.gloss = max(x * highlight.x + y * highlight.y + z * highlight.z, 0.25f);
  for (int squaring = 0; squaring < 5; ++squaring) light.gloss = light.gloss * light.gloss;
  return light;
}

// `albedo` and the result are sRGB, for whose curve squaring stands in. The floor keeps the shape of a black part visible.
TRIMLAB_FN Real litChannel(Real albedo, Light light) {
  return sqrt((albedo * albedo * 0.97f + 0.03f) * light.diffuse + 0.14f * light.gloss);
}

// Averages a pixel's four samples, but for those that fell through a crack. The rasteriser gives their `depthsAt`.

TRIMLAB_FN vec4 averageOf(ivec2 pixel, mat4 samples, bool fillsCracks) {
  vec4 weights = vec4(1.0f);
  // Far samples are a crack if most of each of the four neighbours is as near as the rest. Step 0 is the pixel itself.
  bool mayBeCrack = fillsCracks && (samples[0] != samples[1] || samples[0] != samples[2] || samples[0] != samples[3]);
  float limit = 0.0f;
  for (int step = 0; step < 5 && mayBeCrack; ++step) {
    vec4 found = depthsAt(pixel + (step == 0 ? ivec2(0) : (step < 3 ? ivec2(2 * step - 3, 0) : ivec2(0, 2 * step - 7))));
    float nearest = min(min(found.x, found.y), min(found.z, found.w));
    if (step == 0) limit = nearest + 8.0f * pixelAt(nearest);
    vec4 near = vec4(found.x <= limit, found.y <= limit, found.z <= limit, found.w <= limit);
    if (step == 0) weights = near;
    mayBeCrack = dot(near, vec4(1.0f)) >= 2.0f && weights != vec4(1.0f);
  }
  if (!mayBeCrack) weights = vec4(1.0f);
  return samples * weights / dot(weights, vec4(1.0f));
}

// trimlab's rule for levels.comp: the differences of the control points give the steps that keep the tolerance.

// How far the weights of two neighbours pull the parameter between them.
float pullOf(vec4 a, vec4 b) { return distance(a.xyz, b.xyz) * abs(a.w - b.w) / min(a.w, b.w); }

// The sizes of x_uu, x_vv and x_uv, and the least depth. For equal weights the first three are bounds.
vec4 measureNet() {
  vec3 second = vec3(0.0), pull = vec3(0.0);
  float nearest = 1e30;
  for (int j = 0; j <= piece.degrees.y; ++j) {
    for (int i = 0; i <= piece.degrees.x; ++i) {
      vec4 here = pointAt(i, j), left = pointAt(max(i - 1, 0), j), below = pointAt(i, max(j - 1, 0));
      vec4 across = pointAt(max(i - 1, 0), max(j - 1, 0));
      nearest = min(nearest, -here.z);
      if (i > 1) second.x = max(second.x, distance(here.xyz - left.xyz, left.xyz - pointAt(i - 2, j).xyz));
      if (j > 1) second.y = max(second.y, distance(here.xyz - below.xyz, below.xyz - pointAt(i, j - 2).xyz));
      second.z = max(second.z, distance(here.xyz - left.xyz, below.xyz - across.xyz));
      // Weights that are a product of one along u and one along v add no twist.
      float twisting = pullOf(vec4(here.xyz, here.w * across.w), vec4(across.xyz, left.w * below.w));
      pull = max(pull, vec3(pullOf(here, left), pullOf(here, below), twisting));
    }
  }
  vec2 n = vec2(piece.degrees);
  return vec4(n * ((n - 1.0) * second.xy + 2.0 * n * pull.xy), n.x * n.y * (second.z + pull.z), nearest);
}

// The error is shared between the axes as in stepRateFor.
vec2 estimateLevels(float toleranceShare) {
  vec4 net = measureNet();
  float pixel = 1.0 / frame.focalPixels;
  if (frame.perspective > 0.0) pixel *= max(net.w, frame.nearDepth) / length(vec3(frame.size / 2.0 / frame.focalPixels, 1.0));
  vec3 second = net.xyz / (pixel * frame.tolerancePixels * toleranceShare);
  vec2 floored = second.xy + 0.1 * second.z + 1e-12;
  vec2 terms = second.xy + second.z * sqrt(floored / floored.yx) + 1e-12;
  float flatter = clamp(64.0 * min(terms.x, terms.y) / max(terms.x, terms.y), 1e-3, 0.5);
  return sqrt(terms / (8.0 * (terms.x < terms.y ? vec2(flatter, 1.0 - flatter) : vec2(1.0 - flatter, flatter))));
}

// The method of Lottes, "FXAA": find which way a step in brightness runs, follow it to both ends, and blend across it
// by where the pixel lies between them.
// The rasteriser gives `colourAt`, by the offset from the pixel.

// As it would be over white.
TRIMLAB_FN float lumaAt(ivec2 offset) {
  vec4 colour = colourAt(offset);
  return dot(vec3(colour), vec3(0.3f, 0.59f, 0.11f)) + 1.0f - colour.a;
}

// How far the step goes on, and by how much the brightness along it has changed there.
TRIMLAB_FN vec2 endOf(ivec2 along, ivec2 across, float level, float height, int mostSteps) {
  vec2 end = vec2(1.0f, 0.0f);
  for (int i = 1; i <= mostSteps && abs(end.y) < height / 4.0f; ++i) {
    end = vec2(float(i) - 0.5f, (lumaAt(i * along) + lumaAt(i * along + across)) / 2.0f - level);
  }
  return end;
}

TRIMLAB_FN vec4 filteredColour() {
  float here = lumaAt(ivec2(0));
  vec4 sides = vec4(lumaAt(ivec2(-1, 0)), lumaAt(ivec2(1, 0)), lumaAt(ivec2(0, -1)), lumaAt(ivec2(0, 1)));
  vec4 corners = vec4(lumaAt(ivec2(-1, -1)), lumaAt(ivec2(1, -1)), lumaAt(ivec2(-1, 1)), lumaAt(ivec2(1, 1)));
  float brightest = max(here, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  float range = brightest - min(here, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  bool isStep = range > max(0.04f, brightest / 12.0f);

  vec3 bendsInX = vec3(corners.x + corners.y, sides.x + sides.y, corners.z + corners.w) - 2.0f * vec3(sides.z, here, sides.w);
  vec3 bendsInY = vec3(corners.x + corners.z, sides.z + sides.w, corners.y + corners.w) - 2.0f * vec3(sides.x, here, sides.y);
  bool runsAlongX = dot(abs(bendsInY) - abs(bendsInX), vec3(1.0f, 2.0f, 1.0f)) >= 0.0f;
  ivec2 along = runsAlongX ? ivec2(1, 0) : ivec2(0, 1);
  vec2 pair = runsAlongX ? vec2(sides.z, sides.w) : vec2(sides);
  bool upwards = abs(pair.y - here) > abs(pair.x - here);
  ivec2 across = ivec2(along.y, along.x) * (upwards ? 1 : -1);
  float other = upwards ? pair.y : pair.x;

  float level = (here + other) / 2.0f;
  vec2 back = endOf(-along, across, level, abs(other - here), isStep ? 16 : 0);
  vec2 forth = endOf(along, across, level, abs(other - here), isStep ? 16 : 0);
  vec2 nearer = back.x < forth.x ? back : forth;
  float blend = (nearer.y < 0.0f) != (here < level) ? 0.5f - nearer.x / (back.x + forth.x) : 0.0f;
  // A feature smaller than a pixel has no ends to find.
  float lone = smoothstep(0.0f, 1.0f, abs(dot(2.0f * sides + corners, vec4(1.0f / 12.0f)) - here) / max(range, 1e-6f));
  return mix(colourAt(ivec2(0)), colourAt(across), isStep ? max(blend, 0.5f * lone * lone) : 0.0f);
}

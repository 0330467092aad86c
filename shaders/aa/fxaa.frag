// The method of Lottes, "FXAA": find which way a step in brightness runs, follow it to both ends, and blend across it
// by where the pixel lies between them.
layout(binding = 0) uniform sampler2D colours;
layout(location = 0) out vec4 outColour;

ivec2 centre = ivec2(gl_FragCoord.xy);

vec4 colourAt(ivec2 offset) { return texelFetch(colours, clamp(centre + offset, ivec2(0), textureSize(colours, 0) - 1), 0); }

// As it would be over white.
float lumaAt(ivec2 offset) {
  vec4 colour = colourAt(offset);
  return dot(colour.rgb, vec3(0.3, 0.59, 0.11)) + 1.0 - colour.a;
}

// How far the step goes on, and by how much the brightness along it has changed there.
vec2 endOf(ivec2 along, ivec2 across, float level, float height, int mostSteps) {
  vec2 end = vec2(1.0, 0.0);
  for (int i = 1; i <= mostSteps && abs(end.y) < height / 4.0; ++i) {
    end = vec2(float(i) - 0.5, (lumaAt(i * along) + lumaAt(i * along + across)) / 2.0 - level);
  }
  return end;
}

void main() {
  float here = lumaAt(ivec2(0));
  vec4 sides = vec4(lumaAt(ivec2(-1, 0)), lumaAt(ivec2(1, 0)), lumaAt(ivec2(0, -1)), lumaAt(ivec2(0, 1)));
  vec4 corners = vec4(lumaAt(ivec2(-1, -1)), lumaAt(ivec2(1, -1)), lumaAt(ivec2(-1, 1)), lumaAt(ivec2(1, 1)));
  float brightest = max(here, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  float range = brightest - min(here, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  bool isStep = range > max(0.04, brightest / 12.0);

  vec3 bendsInX = vec3(corners.x + corners.y, sides.x + sides.y, corners.z + corners.w) - 2.0 * vec3(sides.z, here, sides.w);
  vec3 bendsInY = vec3(corners.x + corners.z, sides.z + sides.w, corners.y + corners.w) - 2.0 * vec3(sides.x, here, sides.y);
  bool runsAlongX = dot(abs(bendsInY) - abs(bendsInX), vec3(1.0, 2.0, 1.0)) >= 0.0;
  ivec2 along = runsAlongX ? ivec2(1, 0) : ivec2(0, 1);
  vec2 pair = runsAlongX ? sides.zw : sides.xy;
  bool upwards = abs(pair.y - here) > abs(pair.x - here);
  ivec2 across = upwards ? along.yx : -along.yx;
  float other = upwards ? pair.y : pair.x;

  float level = (here + other) / 2.0;
  vec2 back = endOf(-along, across, level, abs(other - here), isStep ? 16 : 0);
  vec2 forth = endOf(along, across, level, abs(other - here), isStep ? 16 : 0);
  vec2 nearer = back.x < forth.x ? back : forth;
  float blend = (nearer.y < 0.0) != (here < level) ? 0.5 - nearer.x / (back.x + forth.x) : 0.0;
  // A feature smaller than a pixel has no ends to find.
  float lone = smoothstep(0.0, 1.0, abs(dot(2.0 * sides + corners, vec4(1.0 / 12.0)) - here) / max(range, 1e-6));
  outColour = mix(colourAt(ivec2(0)), colourAt(across), isStep ? max(blend, 0.5 * lone * lone) : 0.0);
}

layout(binding = 0) uniform sampler2D firstColours;
layout(binding = 1) uniform sampler2D secondColours;
layout(binding = 2) uniform isampler2D firstFaces;
layout(binding = 3) uniform isampler2D secondFaces;
layout(location = 0) uniform ivec2 corner;
// As Presentation::Mode.
layout(location = 1) uniform int mode;
layout(location = 2) uniform float wipe;
layout(location = 3) uniform ivec2 selected;
layout(location = 4) uniform ivec2 marked[3];

layout(location = 0) out vec4 outColour;

vec3 overChequers(vec4 colour, ivec2 pixel) {
  return colour.rgb + (1.0 - colour.a) * (((pixel.x ^ pixel.y) & 16) == 0 ? 1.0 : 0.9);
}

// It keeps the shading, whatever the hue was.
vec3 tinted(vec3 colour, vec3 tint, float share) { return mix(colour, tint * (0.3 + 0.9 * max(max(colour.r, colour.g), colour.b)), share); }

bool isWithin(int face, ivec2 range) { return face >= range.x && face < range.y; }

void main() {
  int width = textureSize(firstColours, 0).x;
  ivec2 pixel = ivec2(gl_FragCoord.xy) - corner;
  bool isSecond = mode == 1 ? pixel.x >= width : mode == 2 && float(pixel.x) >= wipe * float(width);
  if (pixel.x >= width) pixel.x -= width;
  vec3 first = overChequers(texelFetch(firstColours, pixel, 0), pixel);
  vec3 second = overChequers(texelFetch(secondColours, pixel, 0), pixel);
  int face = isSecond ? texelFetch(secondFaces, pixel, 0).x : texelFetch(firstFaces, pixel, 0).x;
  vec3 colour = isSecond ? second : first;
  if (isWithin(face, selected)) colour = tinted(colour, vec3(0.35, 0.75, 1.0), 0.7);
  float mark = isWithin(face, marked[0]) || isWithin(face, marked[1]) ? 0.75 : (isWithin(face, marked[2]) ? 0.5 : 0.0);
  colour = tinted(colour, vec3(1.0, 0.5, 0.75), mark);
  if (mode == 3) colour = mix(vec3(0.8 + 0.2 * first.g), vec3(0.9, 0.1, 0.1), min(8.0 * distance(first, second), 1.0));
  outColour = vec4(colour, 1.0);
}

// The nearest fragment that is opaque and covers each pixel's centre.
#include "common.glsl"

layout(binding = 0) uniform sampler2D colours;
layout(binding = 1) uniform sampler2D depths;
layout(binding = 2) uniform isampler2D faces;

vec4 colourAt(ivec2 pixel) { return texelFetch(colours, pixel, 0); }
float depthAt(ivec2 pixel) { return depthFromWindow(texelFetch(depths, pixel, 0).x); }
int faceAt(ivec2 pixel) { return texelFetch(faces, pixel, 0).x; }

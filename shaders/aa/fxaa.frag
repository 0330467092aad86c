layout(binding = 0) uniform sampler2D colours;
layout(location = 0) out vec4 outColour;

ivec2 centre = ivec2(gl_FragCoord.xy);

vec4 colourAt(ivec2 offset) { return texelFetch(colours, clamp(centre + offset, ivec2(0), textureSize(colours, 0) - 1), 0); }

#include "fxaa.inc"

void main() { outColour = filteredColour(); }

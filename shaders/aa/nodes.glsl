// For the steps that read the lists. They have an item for each pixel that has one.
#include "aa/lists.glsl"
#include "compute.glsl"

layout(binding = 3) uniform usamplerBuffer nodes;

uvec4 nodeAt(uint node) { return texelFetch(nodes, int(2u * node)); }

bool findPixel(out ivec2 pixel) {
  uint word = imageLoad(listedPixels, int(itemIndex())).x;
  pixel = ivec2(word & 65535u, word >> 16);
  return itemIndex() < pixelCount;
}

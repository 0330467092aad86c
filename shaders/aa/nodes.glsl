// For the steps that read the lists. They have an item for each node, and the last node of a list stands for its pixel.
#include "aa/lists.glsl"
#include "compute.glsl"

layout(binding = 3) uniform usamplerBuffer nodes;

uvec4 nodeAt(uint node) { return texelFetch(nodes, int(2u * node)); }

bool findPixel(out ivec2 pixel) {
  uint next = itemIndex() == 0u || itemIndex() >= nodeCount ? 0u : nodeAt(itemIndex()).x;
  pixel = ivec2(next & 16383u, next >> 14 & 16383u);
  return next >= lastNode;
}

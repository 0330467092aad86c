// Leaves the colour of each pixel that has a list in the list's head.
#include "aa/g_buffer.glsl"
#include "aa/listed_pixels.glsl"
#include "aa/read_nodes.glsl"

uint fillingAt(ivec2 pixel) { return imageLoad(fillings, pixel).x; }
uint rankOf(uint index) { return index; }

#include "blend.inc"
#include "composite.inc"

void main() {
  ivec2 pixel;
  if (!findPixel(pixel)) return;
  imageStore(heads, pixel, uvec4(packUnorm4x8(compositeOf(pixel, imageLoad(heads, pixel).x))));
}

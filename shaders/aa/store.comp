// Moves the colour that composite.comp left in a list's head into the picture, and empties the list.
#include "aa/listed_pixels.glsl"

layout(binding = 3, rgba8) writeonly uniform image2D picture;

void main() {
  ivec2 pixel;
  if (findPixel(pixel)) imageStore(picture, pixel, unpackUnorm4x8(imageAtomicExchange(heads, pixel, 0u)));
  imageStore(fillings, pixel, uvec4(0u));
}

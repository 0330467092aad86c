// For the compute shaders that have an item for each pixel with a list.
#include "aa/a_buffer.glsl"
#include "compute.glsl"

// Returns false for the items that are left over.
bool findPixel(out ivec2 pixel) {
  pixel = unpackHalves(imageLoad(listedPixels, int(itemIndex())).x);
  return itemIndex() < pixelCount;
}

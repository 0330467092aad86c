// Sizes the dispatches of composite.comp and store.comp as dispatchItems would, so that the host need not wait for
// the number of pixels.
#include "aa/a_buffer.glsl"

layout(local_size_x = 1) in;

void main() {
  const uint groupSize = 64u, groupsInRow = 32768u;
  uint count = (pixelCount + groupSize - 1u) / groupSize;
  groups[0] = clamp(count, 1u, groupsInRow);
  groups[1] = max((count + groupsInRow - 1u) / groupsInRow, 1u);
  groups[2] = 1u;
}

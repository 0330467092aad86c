#include "common.glsl"

// For the last stage before the rasteriser. `position` is in eye space.
void place(vec3 position) {
  gl_Position = frame.projection * vec4(position, 1.0);
  gl_ClipDistance[0] = dot(frame.section, vec4(position, 1.0));
}

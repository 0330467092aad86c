#include "common.glsl"

// For the last stage before the rasteriser. `position` is in eye space.
void place(vec3 position) {
  gl_Position = frame.projection * vec4(position, 1.0);
  gl_ClipDistance[0] = dot(frame.section, vec4(position, 1.0));
}

// Drops the triangles whose corners all show the hidden side. `normal` has unit length; see outwardSide.
void cullBack(vec3 position, vec3 normal, float outwards) {
#ifndef CULLED_BY_KERNELS
  gl_CullDistance[0] = outwards * dot(normal, normalize(towardsEye(position))) + 0.05;
#endif
}

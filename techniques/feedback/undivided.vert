// With no pre-tessellation a piece is its one part, and gets the hardware's level at most.
#include "techniques/feedback/levels.glsl"

out ivec4 vertexPart;

void main() { vertexPart = packPart(firstPartOf(gl_VertexID, 1)); }

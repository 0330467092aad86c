// Schollmeyer and Froehlich, figure 7: of a cell's two triangles, the one on its lower side stands for the whole cell.
#include "techniques/feedback/part.glsl"

layout(triangles) in;
layout(points, max_vertices = 1) out;

in ivec4 cornerEstimate[];
in ivec2 corner[];
out ivec4 part;

void main() {
  Part found = unpackPart(cornerEstimate[0]);
  found.cell = min(corner[0], min(corner[1], corner[2]));
  if (corner[0].y + corner[1].y + corner[2].y != 3 * found.cell.y + 1) return;
  part = packPart(found);
  EmitVertex();
}

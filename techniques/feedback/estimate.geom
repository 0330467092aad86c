// Schollmeyer and Froehlich, figure 7: of a cell's two triangles, the one on its lower side stands for the whole cell.
layout(triangles) in;
layout(points, max_vertices = 1) out;

in ivec4 cornerEstimate[];
in ivec2 corner[];
// The piece; the cell, and the number of cells along an axis, in 8 bits each; and the cell's levels.
out ivec4 part;

void main() {
  ivec2 cell = min(corner[0], min(corner[1], corner[2]));
  if (corner[0].y + corner[1].y + corner[2].y != 3 * cell.y + 1) return;
  part = ivec4(cornerEstimate[0].x, cell.x | cell.y << 8 | cornerEstimate[0].y << 16, cornerEstimate[0].zw);
  EmitVertex();
}

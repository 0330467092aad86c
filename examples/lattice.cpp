// A surface technique as a plug-in: equal steps across each tile, evaluated on the host.
#include <trimlab/trimlab.hpp>

namespace {

using namespace trimlab::sdk;

Mesh triangulate(const Tile& tile) {
  const int fixed = tile.options.whole("lattice-steps");
  const std::array<int, 2> steps = fixed > 0 ? std::array<int, 2>{fixed, fixed} : tile.steps;
  // Two tiles that meet get the very same parameters on their common side.
  const auto along = [&](int axis, int step) {
    const double share = 1.0 * step / steps[axis];
    return (1 - share) * tile.box.min[axis] + share * tile.box.max[axis];
  };
  Mesh mesh;
  for (int j = 0, below = 0; j <= steps[1]; ++j) {
    for (int i = 0; i <= steps[0]; ++i, ++below) {
      mesh.vertices.push_back(tile.surface.at({along(0, i), along(1, j)}));
      if (i == steps[0] || j == steps[1]) continue;
      const int above = below + steps[0] + 1;
      mesh.triangles.push_back({below, below + 1, above + 1});
      mesh.triangles.push_back({below, above + 1, above});
    }
  }
  return mesh;
}

}  // namespace

TRIMLAB_PLUGIN() {
  add(Surface{
      "lattice",
      "Equal steps across each tile, on the host",
      {{"lattice-steps", 0, "Steps along each side of a tile; 0 keeps the tolerance", {0, 256}, "steps a side"}},
      triangulate});
}

// A trimming technique from outside the tree: the loops as polygons, with every side tested in turn.
// usage: polygon_trim MODEL FOLDER
#include <cstring>
#include <iostream>
#include <trimlab/trimlab.hpp>

// One texel for each side: u and v of its start, and of its end.
trimlab::TrimData buildPolygons(const std::vector<std::vector<trimlab::TrimArc>>& loops) {
  trimlab::TrimData data;
  for (const auto& loop : loops) {
    for (const trimlab::TrimArc& arc : loop) {
      const double steps = arc.points.size() == 2 ? 1 : 16;
      for (int step = 0; step < steps; ++step, ++data.count) {
        const trimlab::DomainPoint from = arc.at(step / steps), to = arc.at((step + 1) / steps);
        for (const float value : {from.u, from.v, to.u, to.v}) std::memcpy(&data.words.emplace_back(), &value, 4);
      }
    }
  }
  return data;
}

constexpr const char* test = R"(
bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  bool inside = false;
  for (int i = 0; i < query.data.y; ++i) {
    vec4 side = uintBitsToFloat(texelAt(query.data.x, i));
    if ((side.y < p.y) == (side.w < p.y)) continue;
    if (mix(side.x, side.z, (p.y - side.y) / (side.w - side.y)) >= p.x) inside = !inside;
  }
  return inside;
})";

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  trimlab::registerTrim({"polygon", "Fixed polygons, side by side", test, buildPolygons});
  trimlab::Studio studio;
  studio.set("size", "480x360").set("edges", "off").set("frames", "4").set("motion", "orbit");
  std::cout << studio.compare(trimlab::CadModel(argv[1]), "trim", {"polygon", "cells", "table"}, argv[2]);
}

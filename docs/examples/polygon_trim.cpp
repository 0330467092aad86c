// A trimming technique in one file: the loops as polygons, with every side tested in turn.
#include <bit>

#include "gl/registry.hpp"
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {

class PolygonTrim final : public FaceDataTrim {
  // One texel for each side: u and v of its start, and of its end.
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override {
    PackedFace face;
    for (const MonotoneLoop& loop : loops) {
      for (const MonotoneCurve& curve : loop) {
        const double steps = curve.degree() == 1 ? 1 : 32;
        for (int step = 0; step < steps; ++step, ++face.count) {
          const glm::vec4 side(curve.at(step / steps), curve.at((step + 1) / steps));
          for (int i = 0; i < 4; ++i) face.words.push_back(std::bit_cast<std::uint32_t>(side[i]));
        }
      }
    }
    return face;
  }

  std::string glsl() const override {
    return R"(
#include "trims/face_data.glsl"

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
  }
};

void registerPolygonTrim() {
  trimTechniques().push_back({{"polygon", "Fixed polygons, side by side"},
                              [](Device&, const Frame&) { return std::make_unique<PolygonTrim>(); }});
}

}  // namespace trimlab

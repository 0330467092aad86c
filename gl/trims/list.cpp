// The simplest baseline of Schollmeyer and Froehlich: no partition at all.
#include <fmt/core.h>
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {
namespace {

class ListTrim final : public FaceDataTrim {
  std::string glsl() const override { return std::string(shaderFile("trims/list.glsl")); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packList(loops); }

  Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const override {
    Sketch sketch;
    for (const MonotoneLoop& loop : loops) {
      for (const MonotoneCurve& curve : loop) sketch.cells.push_back({curve.bounds(), Sketch::Fill::curves});
    }
    sketch.caption = fmt::format("The boxes of {} monotone curves, each tested in turn.", sketch.cells.size());
    return sketch;
  }
};

}  // namespace

std::unique_ptr<TrimTechnique> makeListTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<ListTrim>();
}

}  // namespace trimlab

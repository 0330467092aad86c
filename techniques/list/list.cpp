// The simplest baseline of Schollmeyer and Froehlich: no partition at all.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/list/packing.hpp"
#include "techniques/shared/face_data_trim.hpp"

namespace trimlab::techniques::list {
namespace {

class ListTrim final : public FaceDataTrim {
  ShaderText glsl() const override { return ShaderText::including("techniques/list/list.glsl"); }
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

TrimEntry describe() {
  return {.name = "list",
          .help = "Every true curve in turn",
          .findsEdges = true,
          .make = [](const Device& /*device*/, const Settings& /*settings*/) { return std::make_unique<ListTrim>(); }};
}

}  // namespace trimlab::techniques::list

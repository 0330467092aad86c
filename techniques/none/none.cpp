#include "render/registry.hpp"

namespace trimlab::techniques::none {
namespace {

class NoTrim final : public TrimTechnique {
 public:
  ShaderText glsl() const override { return ShaderText::including("untrimmed.glsl"); }
  void update(const Frame& /*frame*/, SurfaceTechnique& /*surface*/) override {}
  void bind() const override {}
  std::size_t bytes() const override { return 0; }
};

}  // namespace

TrimEntry describe() {
  return {.name = "none",
          .help = "No test: shows what trimming costs",
          .runsInKernels = withAnySettings,
          .make = [](const Device& /*device*/, const Settings& /*settings*/) { return std::make_unique<NoTrim>(); }};
}

}  // namespace trimlab::techniques::none

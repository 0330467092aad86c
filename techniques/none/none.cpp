#include "gl/registry.hpp"

namespace trimlab {
namespace {

class NoTrim final : public TrimTechnique {
 public:
  std::string glsl() const override { return std::string(shaderFile("untrimmed.glsl")); }
  void update(const Frame& /*frame*/, Tiling& /*tiling*/) override {}
  void bind() const override {}
  std::size_t bytes() const override { return 0; }
};

}  // namespace

TrimEntry describeNone() {
  return {.name = "none",
          .help = "No test: shows what trimming costs",
          .make = [](Device& /*device*/, const Frame& /*frame*/) { return std::make_unique<NoTrim>(); }};
}

}  // namespace trimlab

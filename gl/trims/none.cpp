#include "gl/technique.hpp"

namespace trimlab {
namespace {

class NoTrim final : public TrimTechnique {
 public:
  std::string glsl() const override { return std::string(shaderFile("trims/none.glsl")); }
  void update(const Frame& /*frame*/, Tiling& /*tiling*/) override {}
  void bind() const override {}
  std::size_t bytes() const override { return 0; }
};

}  // namespace

std::unique_ptr<TrimTechnique> makeNoTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<NoTrim>();
}

}  // namespace trimlab

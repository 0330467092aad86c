// Schollmeyer and Froehlich's baseline. See core/trim/slabs.hpp.
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {
namespace {

class SlabsTrim final : public FaceDataTrim {
  std::string glsl() const override { return std::string(shaderFile("trims/slabs.glsl")); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packSlabs(loops, buildSlabs(loops)); }
};

}  // namespace

std::unique_ptr<TrimTechnique> makeSlabsTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<SlabsTrim>();
}

}  // namespace trimlab

// The simplest baseline of Schollmeyer and Froehlich: no partition at all.
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {
namespace {

class ListTrim final : public FaceDataTrim {
  std::string glsl() const override { return std::string(shaderFile("trims/list.glsl")); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packList(loops); }
};

}  // namespace

std::unique_ptr<TrimTechnique> makeListTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<ListTrim>();
}

}  // namespace trimlab

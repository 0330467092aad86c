// The test of `texture.glsl`, for the kernel rasteriser.
#pragma once

#include "techniques/texture/kernels/toggle_triangles.hpp"

namespace trimlab::techniques::texture {
namespace shader {

using namespace glsl;

struct TextureTest : TrimTest {
  DeviceSpan<const ivec4> slots;
  AtlasBits atlas;
  bool coversDomain;

  TRIMLAB_FN bool isSetAt(ivec2 texel, int plane) const {
    return (atlas.wordAt(texel, plane) >> (texel.x & 31) & 1) != 0;
  }
#include "techniques/texture/texture.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::texture

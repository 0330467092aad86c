// The test of `cells.glsl`, for the kernel rasteriser.
#pragma once

#include "cuda/raster/draw_blocks.hpp"

namespace trimlab::techniques::cells {
namespace shader {

using namespace glsl;

struct CellsTest : TrimTest {
  static constexpr bool trustsCoverMaps = true;

  DeviceSpan<const ivec4> cellGrids;
  DeviceSpan<const uvec4> cellTexels;
  usamplerBuffer cellWords;
#include "techniques/cells/cells.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::cells

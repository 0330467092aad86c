// The test of `table.glsl`, for the kernel rasteriser.
#pragma once

#include "cuda/raster/draw_blocks.hpp"

namespace trimlab::techniques::table {
namespace shader {

using namespace glsl;

struct TableTest : TrimTest {
  isamplerBuffer strips;
  isamplerBuffer rows;
  usamplerBuffer intercepts;
#include "techniques/table/search.glsl"
#include "techniques/table/table.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::table

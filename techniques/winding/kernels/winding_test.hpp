// The test of `winding.glsl`, for the kernel rasteriser.
#pragma once

#include "techniques/shared/curve_test.hpp"

namespace trimlab::techniques::winding {
namespace shader {

using namespace glsl;

struct WindingTest : CurveTest {
#include "techniques/winding/winding.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::winding

// The test of `list.glsl`, for the kernel rasteriser.
#pragma once

#include "techniques/shared/curve_test.hpp"

namespace trimlab::techniques::list {
namespace shader {

using namespace glsl;

struct ListTest : CurveTest {
#include "techniques/list/list.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::list

// The test of `slabs.glsl`, for the kernel rasteriser.
#pragma once

#include "techniques/shared/curve_test.hpp"

namespace trimlab::techniques::slabs {
namespace shader {

using namespace glsl;

struct SlabsTest : CurveTest {
#include "techniques/slabs/slabs.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::slabs

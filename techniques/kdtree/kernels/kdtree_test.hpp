// The test of `kdtree.glsl`, for the kernel rasteriser.
#pragma once

#include "techniques/shared/curve_test.hpp"

namespace trimlab::techniques::kdtree {
namespace shader {

using namespace glsl;

struct KdtreeTest : CurveTest {
#include "techniques/kdtree/kdtree.glsl"
};

}  // namespace shader
}  // namespace trimlab::techniques::kdtree

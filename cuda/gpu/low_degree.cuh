// The kernels that evaluate splines once more, with small stacks; see `highestLowDegree`.
#pragma once

#define TRIMLAB_LOW_DEGREES
#define TRIMLAB_GPU_KERNEL(...) template const void* gpuFunction<__VA_ARGS__, highestLowDegree>()
#include "cuda/gpu/launch.cuh"

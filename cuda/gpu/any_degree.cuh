// Every kernel, with room for splines of any degree.
#pragma once

#define TRIMLAB_GPU_KERNEL(...) template const void* gpuFunction<__VA_ARGS__, maxDegree>()
#include "cuda/gpu/launch.cuh"

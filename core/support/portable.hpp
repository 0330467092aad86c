#pragma once

/// Marks a function that kernels call, so that both the host and the CUDA compiler build it.
#ifdef __CUDACC__
#define TRIMLAB_HOST_DEVICE __host__ __device__
#else
#define TRIMLAB_HOST_DEVICE
#endif

/// For a large function of a kernel that has many callers. Copying it into each takes the compilers minutes.
#define TRIMLAB_OUTLINED TRIMLAB_HOST_DEVICE __attribute__((noinline))

/// The same, with all that it calls copied into it on the CPU.
#ifdef __CUDACC__
#define TRIMLAB_OUTLINED_WHOLE TRIMLAB_OUTLINED
#else
#define TRIMLAB_OUTLINED_WHOLE __attribute__((noinline, flatten))
#endif

/// `TRIMLAB_OUTLINED` for the GPU alone: the CPU needs the copy that is compiled for AVX2.
#ifdef __CUDA_ARCH__
#define TRIMLAB_OUTLINED_ON_GPU TRIMLAB_OUTLINED
#else
#define TRIMLAB_OUTLINED_ON_GPU TRIMLAB_HOST_DEVICE
#endif

/// Before a loop that mostly has a few turns, known to the compiler.
#ifdef __CUDACC__
#define TRIMLAB_UNROLL
#else
#define TRIMLAB_UNROLL _Pragma("GCC unroll 4")
#endif

namespace trimlab {

/// The size of a container as the signed index type used throughout.
template <class Container>
int sizeOf(const Container& container) {
  return static_cast<int>(container.size());
}

/// The first index in [first, last) for which `isBefore` is false. It must be true for a prefix and false after.
template <class Predicate>
TRIMLAB_HOST_DEVICE int partitionPoint(int first, int last, const Predicate& isBefore) {
  while (first < last) {
    const int middle = first + (last - first) / 2;
    if (isBefore(middle)) {
      first = middle + 1;
    } else {
      last = middle;
    }
  }
  return first;
}

/// Linear interpolation that returns `from` at 0 and `to` at 1 exactly.
TRIMLAB_HOST_DEVICE inline double between(double from, double to, double fraction) {
  return fraction == 1 ? to : from + (to - from) * fraction;
}

}  // namespace trimlab

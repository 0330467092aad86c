// Four numbers that are worked on together. GCC does not vectorise GLM's types, so the CPU gets its vector extension.
// Both kinds round alike, and have arithmetic and `[]` in common.
#pragma once

#include <glm/glm.hpp>

namespace trimlab {

#ifdef __CUDACC__
using Float4 = glm::vec4;
using Double4 = glm::dvec4;
#else
using Float4 = float __attribute__((vector_size(16)));
using Double4 = double __attribute__((vector_size(32)));
#endif

}  // namespace trimlab

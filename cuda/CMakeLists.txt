trimlab_layer(cuda EXCLUDE "^(gpu|raster/vectors)/")
target_link_libraries(trimlab_cuda PUBLIC trimlab::core)

# The rasteriser's inner loops, once for each kind of vector. Highway's headers are all that is used of it.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  foreach(vectors avx2 avx512)
    add_library(trimlab_${vectors} OBJECT raster/vectors/${vectors}.cpp)
    target_link_libraries(trimlab_${vectors} PRIVATE trimlab::core)
    target_include_directories(trimlab_${vectors} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
    target_sources(trimlab_cuda PRIVATE $<TARGET_OBJECTS:trimlab_${vectors}>)
  endforeach()
  target_compile_definitions(trimlab_cuda PRIVATE TRIMLAB_HAS_VECTORS)
endif()

if(TRIMLAB_HAS_CUDA)
  target_sources(trimlab_cuda PRIVATE gpu/runtime.cpp)
  target_compile_definitions(trimlab_cuda PUBLIC TRIMLAB_HAS_CUDA)
  trimlab_add_gpu_kernels(trimlab_cuda ${CMAKE_CURRENT_SOURCE_DIR}/gpu/kernel_list.cuh)
else()
  # For a user who has a GPU, and wonders why it is idle.
  string(REGEX REPLACE "[\";#\\]" " " reason "${TRIMLAB_NO_CUDA_REASON}")
  target_compile_definitions(trimlab_cuda PRIVATE "TRIMLAB_NO_CUDA_REASON=\"${reason}\"")
endif()

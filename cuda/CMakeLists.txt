trimlab_layer(cuda EXCLUDE "^gpu/")
target_link_libraries(trimlab_cuda PUBLIC trimlab::core PRIVATE TBB::tbb)

if(TRIMLAB_HAS_CUDA)
  target_sources(trimlab_cuda PRIVATE gpu/runtime.cpp)
  target_compile_definitions(trimlab_cuda PUBLIC TRIMLAB_HAS_CUDA)
  trimlab_add_gpu_kernels(trimlab_cuda ${CMAKE_CURRENT_SOURCE_DIR}/gpu/kernel_list.cuh)
else()
  # For a user who has a GPU, and wonders why it is idle.
  string(REGEX REPLACE "[\";#\\]" " " reason "${TRIMLAB_NO_CUDA_REASON}")
  target_compile_definitions(trimlab_cuda PRIVATE "TRIMLAB_NO_CUDA_REASON=\"${reason}\"")
endif()

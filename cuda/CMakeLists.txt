trimlab_layer(cuda)
target_link_libraries(trimlab_cuda PUBLIC trimlab::core PRIVATE TBB::tbb)
set_source_files_properties(cpu_processor.cpp PROPERTIES COMPILE_DEFINITIONS THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_TBB)

if(TRIMLAB_HAS_CUDA)
  file(GLOB gpu_sources CONFIGURE_DEPENDS gpu/*.cu)
  target_sources(trimlab_cuda PRIVATE ${gpu_sources})
  target_compile_definitions(trimlab_cuda PUBLIC TRIMLAB_HAS_CUDA)
  target_link_libraries(trimlab_cuda PRIVATE CUDA::cudart_static)
  # Left to itself, ptxas spills registers to fit more blocks on a multiprocessor.
  set_source_files_properties(gpu/kernels.cu PROPERTIES COMPILE_OPTIONS "-Xptxas=--minnctapersm=1,--warn-on-spills")
  # The toolkit's own Thrust serves the CPU too. CUDA 13 moved it into cccl/.
  find_path(TRIMLAB_THRUST_DIR thrust/version.h PATHS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl NO_DEFAULT_PATH)
  if(TRIMLAB_THRUST_DIR)
    target_include_directories(trimlab_cuda SYSTEM PRIVATE ${TRIMLAB_THRUST_DIR})
  endif()
endif()

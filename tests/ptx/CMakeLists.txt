# The kernels once more as PTX. It is for the oldest GPU that CUDA 13 knows, whatever is in this machine, so that the
# instructions are those that the simulated GPU has.
get_property(kernel_sources GLOBAL PROPERTY TRIMLAB_KERNEL_SOURCES)
add_library(trimlab_ptx_code OBJECT ${kernel_sources})
set_target_properties(trimlab_ptx_code PROPERTIES CUDA_PTX_COMPILATION ON CUDA_ARCHITECTURES 75-virtual)
target_link_libraries(trimlab_ptx_code PRIVATE trimlab::cuda)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(tests ${sources})
list(FILTER tests INCLUDE REGEX "_test.cpp$")
list(FILTER sources EXCLUDE REGEX "_test.cpp$")

# Its objects come before the toolkit's library, so its CUDA functions are the ones that count.
add_library(trimlab_simulated_gpu OBJECT ${sources})
target_link_libraries(trimlab_simulated_gpu PUBLIC trimlab::techniques CUDA::cudart_static)
target_link_options(trimlab_simulated_gpu INTERFACE LINKER:--allow-multiple-definition)
target_compile_definitions(trimlab_simulated_gpu PRIVATE "TRIMLAB_PTX_FILES=\"$<JOIN:$<TARGET_OBJECTS:trimlab_ptx_code>,\"$<COMMA>\">\"")

add_executable(trimlab_gpu_model ../bench/gpu_model.cpp)
target_link_libraries(trimlab_gpu_model PRIVATE trimlab_simulated_gpu)

add_executable(trimlab_ptx_tests ${tests} ../support/files.cpp)
trimlab_compile_by_folder(trimlab_ptx_tests)
target_link_libraries(trimlab_ptx_tests PRIVATE trimlab_simulated_gpu GTest::gmock_main ${CMAKE_DL_LIBS})
target_compile_definitions(trimlab_ptx_tests PRIVATE
  TRIMLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TRIMLAB_PROGRAM="$<TARGET_FILE:trimlab>")
target_compile_options(trimlab_ptx_tests PRIVATE -Og)
gtest_discover_tests(trimlab_ptx_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900)

# They read the PTX when they run.
foreach(program trimlab_gpu_model trimlab_ptx_tests)
  set_property(TARGET ${program} PROPERTY LINK_DEPENDS $<TARGET_OBJECTS:trimlab_ptx_code>)
endforeach()

find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "kernel_order_test|tests/(fuzz|bench|oracle|plugins|ptx)/")
add_executable(trimlab_tests ${sources})
trimlab_compile_by_folder(trimlab_tests)
find_library(OCCT_TKPrim TKPrim REQUIRED)
target_link_libraries(trimlab_tests PRIVATE trimlab::trimlab trimlab::experiments trimlab_occt_work ${OCCT_TKPrim} nlohmann_json::nlohmann_json PkgConfig::tinygltf GTest::gmock_main)
target_compile_definitions(trimlab_tests PRIVATE
  TRIMLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TRIMLAB_PROGRAM="$<TARGET_FILE:trimlab>")
# Tests compile faster with less of the optimiser.
target_compile_options(trimlab_tests PRIVATE -Og)
add_dependencies(trimlab_tests trimlab)
gtest_discover_tests(trimlab_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

# The examples, as programs that know only the library.
foreach(example render polygon_trim)
  add_executable(example_${example} ${PROJECT_SOURCE_DIR}/examples/${example}.cpp)
  target_link_libraries(example_${example} PRIVATE trimlab::trimlab trimlab_options)
  add_dependencies(trimlab_tests example_${example})
endforeach()

foreach(fault crash clash version)
  trimlab_add_plugin(faulty_${fault} plugins/faulty.cpp)
  set_target_properties(trimlab_plugin_faulty_${fault} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_definitions(trimlab_plugin_faulty_${fault} PRIVATE FAULT_${fault})
  add_dependencies(trimlab_tests trimlab_plugin_faulty_${fault})
endforeach()
add_dependencies(trimlab_tests trimlab_plugin_sdf trimlab_plugin_lattice trimlab_manual)

if(TRIMLAB_SANITIZE)
  foreach(layer core experiments)
    target_compile_options(trimlab_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
  add_executable(trimlab_fuzz fuzz/fuzz.cpp)
  target_link_libraries(trimlab_fuzz PRIVATE trimlab::experiments -fsanitize=fuzzer)
  return()
endif()

add_executable(trimlab_kernel_rates bench/kernel_rates.cpp)
target_link_libraries(trimlab_kernel_rates PRIVATE trimlab::techniques)

add_executable(trimlab_cast_depths oracle/cast_depths.cpp)
target_link_libraries(trimlab_cast_depths PRIVATE trimlab_occt_work)

if(TRIMLAB_HAS_CUDA)
  add_subdirectory(ptx)
else()
  add_test(NAME Ptx.NeedsNvcc COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${TRIMLAB_NO_CUDA_REASON}")
  set_tests_properties(Ptx.NeedsNvcc PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endif()

# The kernels once more, for ThreadSanitizer. This also proves that they build without the CUDA toolkit.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cuda/*.cpp ${PROJECT_SOURCE_DIR}/cuda/raster/*.cpp ${PROJECT_SOURCE_DIR}/techniques/*/kernels/*.cpp)
add_executable(trimlab_race_tests cuda/kernel_order_test.cpp ${kernel_sources})
trimlab_compile_by_folder(trimlab_race_tests)
target_link_libraries(trimlab_race_tests PRIVATE trimlab::core TBB::tbb GTest::gtest_main)
target_compile_definitions(trimlab_race_tests PRIVATE TRIMLAB_NO_CUDA_REASON="this is a test of the CPU")
target_compile_options(trimlab_race_tests PRIVATE -fsanitize=thread -UNDEBUG -O1)
target_link_options(trimlab_race_tests PRIVATE -fsanitize=thread)
add_test(NAME Kernels.ShuffledUnderThreadSanitizer COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/without-aslr $<TARGET_FILE:trimlab_race_tests>)

if(TRIMLAB_PYTHON)
  add_test(NAME Python.Package COMMAND ${Python_EXECUTABLE} -m pytest WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Python.Package PROPERTIES COST 200 TIMEOUT 900
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONDONTWRITEBYTECODE=1")
endif()

function(add_accuracy_test name)
  add_test(NAME Accuracy.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/shared-check check-accuracy ${ARGN})
  set_tests_properties(Accuracy.${name} PROPERTIES SKIP_RETURN_CODE 77 COST 100)
endfunction()
foreach(raster kernels opengl)
  add_accuracy_test(raster=${raster} $<TARGET_FILE:trimlab> --raster=${raster})
endforeach()
add_accuracy_test(reader=occt $<TARGET_FILE:trimlab> --reader=occt)
set_tests_properties(Accuracy.reader=occt PROPERTIES LABELS long)
# To keep the run short, the other pipelines take one model each.
foreach(option preset=wu-peters preset=krishnamurthy preset=schollmeyer preset=geiger preset=abi-ezzi trim=winding surface=raycast)
  add_accuracy_test(${option} --only bearing $<TARGET_FILE:trimlab> --${option})
endforeach()

foreach(set Cases Corpus)
  string(TOLOWER ${set} checker)
  add_test(NAME Shared.${set} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/shared-check check-${checker} $<TARGET_FILE:trimlab>)
  set_tests_properties(Shared.${set} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

# It builds and installs, so nothing else may run beside it.
add_test(NAME Released.FilesFlagsAndProgramsStillWork
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/shared-check check-released ${PROJECT_BINARY_DIR})
set_tests_properties(Released.FilesFlagsAndProgramsStillWork PROPERTIES SKIP_RETURN_CODE 77 RUN_SERIAL ON)

# The tests of pictures once more, on the kernel rasteriser. The conformance tests take both by themselves.
foreach(suite Analysis Culling Drawing Editing Oracle Smoothing Styles Ties Transparency Zoom)
  add_test(NAME InKernels.${suite} COMMAND trimlab_tests "--gtest_filter=${suite}.*:*/${suite}.*")
  set_tests_properties(InKernels.${suite} PROPERTIES ENVIRONMENT "TRIMLAB_TEST_KERNELS=1;TRIMLAB_GPU=software")
endforeach()

# And on a second driver. The orbits of the shared models would add minutes, and no other path.
foreach(suite Analysis Conformance Culling Drawing Editing Oracle Pipelines Smoothing Structure Styles Ties Transparency Zoom)
  add_test(NAME Zink.${suite} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/on-zink $<TARGET_FILE:trimlab_tests>
    "--gtest_filter=${suite}.*:*/${suite}.*:-*OverAnOrbit*")
  set_tests_properties(Zink.${suite} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
set_tests_properties(Zink.Conformance Zink.Culling Zink.Pipelines Zink.Ties PROPERTIES LABELS long)

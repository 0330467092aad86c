find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX kernel_order_test)
list(APPEND sources ${PROJECT_SOURCE_DIR}/docs/examples/polygon_trim.cpp)
add_executable(trimlab_tests ${sources})
trimlab_compile_by_folder(trimlab_tests)
find_library(OCCT_TKPrim TKPrim REQUIRED)
target_link_libraries(trimlab_tests PRIVATE
  trimlab::experiments trimlab_occt ${OCCT_TKPrim} nlohmann_json::nlohmann_json PkgConfig::tinygltf GTest::gmock_main)
target_compile_definitions(trimlab_tests PRIVATE
  TRIMLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TRIMLAB_PROGRAM="$<TARGET_FILE:trimlab>")
# Tests compile faster with less of the optimiser.
target_compile_options(trimlab_tests PRIVATE -Og)
add_dependencies(trimlab_tests trimlab)
gtest_discover_tests(trimlab_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

# The kernels once more, for ThreadSanitizer. This also proves that they build without the CUDA toolkit.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cuda/*.cpp)
add_executable(trimlab_race_tests cuda/kernel_order_test.cpp ${kernel_sources})
trimlab_compile_by_folder(trimlab_race_tests)
target_link_libraries(trimlab_race_tests PRIVATE trimlab::core TBB::tbb GTest::gtest_main)
target_compile_definitions(trimlab_race_tests PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_TBB)
target_compile_options(trimlab_race_tests PRIVATE -fsanitize=thread -UNDEBUG -O1)
target_link_options(trimlab_race_tests PRIVATE -fsanitize=thread)
add_test(NAME Kernels.ShuffledUnderThreadSanitizer COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/without-aslr $<TARGET_FILE:trimlab_race_tests>)

function(add_accuracy_test name)
  add_test(NAME Accuracy.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-accuracy ${ARGN})
  set_tests_properties(Accuracy.${name} PROPERTIES SKIP_RETURN_CODE 77 COST 100)
endfunction()
add_accuracy_test(Defaults $<TARGET_FILE:trimlab>)
# To keep the run short, the other pipelines take one model each.
foreach(option preset=krishnamurthy preset=schollmeyer preset=geiger preset=abi-ezzi surface=raycast)
  add_accuracy_test(${option} --only bearing $<TARGET_FILE:trimlab> --${option})
endforeach()

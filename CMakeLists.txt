cmake_minimum_required(VERSION 3.22)
project(trimlab VERSION 0.1.0 DESCRIPTION "Draws trimmed NURBS models from their curves and surfaces" LANGUAGES C CXX)

option(TRIMLAB_CUDA "Build the CUDA back ends if the toolkit is installed" ON)
option(TRIMLAB_TESTS "Build the tests" OFF)
option(TRIMLAB_WERROR "Treat warnings as errors" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)

add_subdirectory(core)
add_subdirectory(cuda)
add_subdirectory(gl)
add_subdirectory(experiments)
add_subdirectory(ui)

if(TRIMLAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

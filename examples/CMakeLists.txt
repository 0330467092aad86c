# A project of your own. It takes the installed trimlab, or with -DTRIMLAB_GIT=URL fetches and builds it.
cmake_minimum_required(VERSION 3.22)
project(trimlab_examples CXX)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

if(TRIMLAB_GIT)
  include(FetchContent)
  FetchContent_Declare(trimlab GIT_REPOSITORY ${TRIMLAB_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(trimlab)
else()
  find_package(trimlab 0.1 REQUIRED)
endif()

foreach(example render polygon_trim)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE trimlab::trimlab)
endforeach()

# Plug-ins, for `trimlab --plugin=sdf.so`.
foreach(example sdf lattice)
  add_library(${example} MODULE ${example}.cpp)
  set_target_properties(${example} PROPERTIES PREFIX "")
  target_link_libraries(${example} PRIVATE trimlab::plugin)
endforeach()

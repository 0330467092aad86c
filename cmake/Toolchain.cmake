# Languages, flags, and the function that declares one layer's library.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The layers also go into the shared library, which exports only its API.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_CUDA_VISIBILITY_PRESET hidden)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CCACHE})
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Cuda.cmake)

add_library(trimlab_options INTERFACE)
target_include_directories(trimlab_options INTERFACE ${PROJECT_SOURCE_DIR})
# Without fused multiply-adds, the CPU and the GPU round alike, and so do two tiles along their common edge.
target_compile_options(trimlab_options INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wshadow -Wpedantic -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno>
  $<$<COMPILE_LANGUAGE:CUDA>:--fmad=false --expt-relaxed-constexpr --diag-suppress=20012>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises the first inside std::string, and the second takes a folder's sources for headers.
  target_compile_options(trimlab_options INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict -Wno-subobject-linkage>)
endif()
if(TRIMLAB_SANITIZE)
  target_compile_options(trimlab_options INTERFACE -O1 -gline-tables-only -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_link_options(trimlab_options INTERFACE -fsanitize=address,undefined)
endif()
if(TRIMLAB_WERROR)
  target_compile_options(trimlab_options INTERFACE
    $<$<COMPILE_LANGUAGE:CXX>:-Werror> $<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>)
endif()

# Most of a build, and of clang-tidy, goes into the libraries' headers. So the sources of one folder are compiled
# together, and their private names have to differ.
function(trimlab_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# Every .cpp file in and below the current folder becomes the library trimlab::<name>, but for those that match
# the expression after EXCLUDE.
function(trimlab_layer name)
  cmake_parse_arguments(layer "" EXCLUDE "" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(layer_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX ${layer_EXCLUDE})
  endif()
  list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  add_library(trimlab_${name} STATIC ${sources})
  add_library(trimlab::${name} ALIAS trimlab_${name})
  target_link_libraries(trimlab_${name} PUBLIC trimlab_options)
  trimlab_compile_by_folder(trimlab_${name})
endfunction()

# Builds plugins/<name>.so from sources that know only the public header.
function(trimlab_add_plugin name)
  add_library(trimlab_plugin_${name} MODULE ${ARGN})
  set_target_properties(trimlab_plugin_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
  target_link_libraries(trimlab_plugin_${name} PRIVATE trimlab::plugin trimlab_options)
endfunction()

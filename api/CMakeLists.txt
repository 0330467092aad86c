# The shared library. It holds every layer, so a program that uses it needs no other package's headers.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(trimlab_api SHARED ${sources})
add_library(trimlab::trimlab ALIAS trimlab_api)
trimlab_compile_by_folder(trimlab_api)
set_target_properties(trimlab_api PROPERTIES OUTPUT_NAME trimlab EXPORT_NAME trimlab VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(trimlab_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(trimlab_api INTERFACE cxx_std_17)
target_link_libraries(trimlab_api PRIVATE trimlab::experiments)

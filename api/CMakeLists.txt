# The public API. It goes into the shared library, and into the program for the plug-ins that it loads.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(trimlab_api_objects OBJECT ${sources})
trimlab_compile_by_folder(trimlab_api_objects)
target_link_libraries(trimlab_api_objects PUBLIC trimlab::plugin trimlab::experiments ${CMAKE_DL_LIBS} PRIVATE nlohmann_json::nlohmann_json)

# For a plug-in: the headers alone. It finds the functions in whichever program loads it.
add_library(trimlab_plugin INTERFACE)
add_library(trimlab::plugin ALIAS trimlab_plugin)
set_target_properties(trimlab_plugin PROPERTIES EXPORT_NAME plugin)
target_include_directories(trimlab_plugin INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(trimlab_plugin INTERFACE cxx_std_17)

# The shared library. It holds every layer, so a program that uses it needs no other package's headers.
add_library(trimlab_api SHARED)
add_library(trimlab::trimlab ALIAS trimlab_api)
set_target_properties(trimlab_api PROPERTIES OUTPUT_NAME trimlab EXPORT_NAME trimlab VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(trimlab_api PUBLIC trimlab::plugin PRIVATE trimlab_api_objects)
add_dependencies(trimlab_api trimlab_helper)

add_subdirectory(editor)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(trimlab ${cli_sources})
trimlab_compile_by_folder(trimlab)
target_link_libraries(trimlab PRIVATE trimlab::editor CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(trimlab PRIVATE TRIMLAB_VERSION="${PROJECT_VERSION}")

foreach(name domains evaluation)
  add_executable(trimlab-${name} bench/${name}.cpp)
  target_link_libraries(trimlab-${name} PRIVATE trimlab::experiments)
endforeach()

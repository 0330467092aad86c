add_subdirectory(editor)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(trimlab ${cli_sources})
trimlab_compile_by_folder(trimlab)
target_link_libraries(trimlab PRIVATE trimlab::editor CLI11::CLI11 nlohmann_json::nlohmann_json)

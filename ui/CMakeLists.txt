file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(trimlab ${cli_sources})
target_link_libraries(trimlab PRIVATE trimlab::experiments CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(trimlab PRIVATE TRIMLAB_VERSION="${PROJECT_VERSION}")

add_executable(trimlab-domains bench/domains.cpp)
target_link_libraries(trimlab-domains PRIVATE trimlab::experiments)

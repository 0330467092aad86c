trimlab_layer(experiments)
target_link_libraries(trimlab_experiments PUBLIC trimlab::techniques PRIVATE nlohmann_json::nlohmann_json PkgConfig::toml)
target_compile_definitions(trimlab_experiments PUBLIC TRIMLAB_VERSION="${PROJECT_VERSION}")
target_include_directories(trimlab_experiments SYSTEM PRIVATE ${MUSTACHE_INCLUDE_DIR})

file(GLOB templates CONFIGURE_DEPENDS templates/*)
trimlab_embed(trimlab_experiments embeddedTemplates ${CMAKE_CURRENT_SOURCE_DIR}/templates ${templates})

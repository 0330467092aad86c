trimlab_layer(experiments)
target_link_libraries(trimlab_experiments PUBLIC trimlab::gl PRIVATE nlohmann_json::nlohmann_json)

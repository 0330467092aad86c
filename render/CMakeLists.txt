trimlab_layer(render)
target_link_libraries(trimlab_render PUBLIC trimlab::gl)

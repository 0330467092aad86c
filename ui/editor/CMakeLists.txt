trimlab_layer(editor)
target_link_libraries(trimlab_editor PUBLIC trimlab::experiments PRIVATE trimlab_imgui glfw Fontconfig::Fontconfig Freetype::Freetype ZLIB::ZLIB)
target_compile_definitions(trimlab_editor PRIVATE GLFW_INCLUDE_NONE)

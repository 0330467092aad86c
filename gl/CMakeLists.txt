trimlab_layer(gl)
target_link_libraries(trimlab_gl PUBLIC trimlab::cuda PkgConfig::epoxy PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(trimlab_gl PRIVATE EGL_NO_X11)

file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/* ${PROJECT_SOURCE_DIR}/cuda/*.inc)
trimlab_embed(trimlab_gl embeddedShaders ${PROJECT_SOURCE_DIR}/shaders ${shaders})

# Sources, shaders and kernels are found by their names, so a new technique needs no line here.
trimlab_layer(techniques)
target_link_libraries(trimlab_techniques PUBLIC trimlab::render PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(trimlab_techniques SYSTEM PRIVATE ${GLU_INCLUDE_DIR})
# The registry calls `addBuiltInTechniques`, which is all that it knows of this layer.
target_link_libraries(trimlab_render INTERFACE $<LINK_ONLY:trimlab::techniques>)

file(GLOB_RECURSE shaders CONFIGURE_DEPENDS *.glsl *.inc *.vert *.tesc *.tese *.geom *.frag *.comp)
trimlab_embed(trimlab_techniques embeddedTechniqueShaders ${PROJECT_SOURCE_DIR} ${shaders})

if(TRIMLAB_HAS_CUDA)
  file(GLOB kernel_lists CONFIGURE_DEPENDS */kernels/kernel_list.cuh)
  trimlab_add_gpu_kernels(trimlab_techniques ${kernel_lists})
endif()

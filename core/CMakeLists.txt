trimlab_layer(core)
target_link_libraries(trimlab_core PUBLIC glm::glm fmt::fmt PRIVATE trimlab_occt TBB::tbb ZLIB::ZLIB PkgConfig::spng PkgConfig::zip
  PkgConfig::tinygltf cereal::cereal)
target_include_directories(trimlab_core SYSTEM PRIVATE ${UTFCPP_INCLUDE_DIR})

# What `cmake --install` and CPack's .deb hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT trimlab.1.gz trimlab.bash DEPENDS trimlab
  COMMAND trimlab manual > trimlab.1
  COMMAND gzip -9nf trimlab.1
  COMMAND trimlab completion > trimlab.bash)
add_custom_target(trimlab_manual ALL DEPENDS trimlab.1.gz trimlab.bash)

install(TARGETS trimlab)
install(TARGETS trimlab_helper DESTINATION libexec/trimlab)
install(FILES ${made}/trimlab.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/trimlab.bash DESTINATION ${data}/bash-completion/completions RENAME trimlab)
install(FILES trimlab.desktop DESTINATION ${data}/applications)
install(FILES trimlab.thumbnailer DESTINATION ${data}/thumbnailers)
install(FILES trimlab.xml DESTINATION ${data}/mime/packages)
install(FILES trimlab.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES ../README.md ../LICENSE ../CITATION.cff ../CONTRIBUTING.md TYPE DOC)
# Debian looks for the licence under this name.
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ../docs ../examples TYPE DOC)
install(DIRECTORY ../experiments/papers ../experiments/cluster DESTINATION ${data}/trimlab USE_SOURCE_PERMISSIONS)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/trimlab)
install(TARGETS trimlab_api trimlab_plugin EXPORT trimlab)
install(DIRECTORY ../api/include/ TYPE INCLUDE)
install(EXPORT trimlab NAMESPACE trimlab:: FILE trimlabConfig.cmake DESTINATION ${config})
write_basic_package_version_file(trimlabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${made}/trimlabConfigVersion.cmake DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_PACKAGE_CONTACT "The trimlab authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "A viewer, an editor and a test bench for STEP, IGES and BREP models, right to the\npixel at any zoom. It comes with a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# What is loaded or run, and not linked.
# OpenGL is loaded only when it is used, and pictures can be drawn without it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "libegl1, libopengl0, libgl1, libglu1-mesa, libegl-mesa0, libglx-mesa0, libgl1-mesa-dri, gnuplot-nox | gnuplot, fonts-inter, fonts-droid-fallback")
include(CPack)

# All from the system's packages; scripts/setup installs them.

find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(GLEW REQUIRED)
find_package(glm REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
find_path(MUSTACHE_INCLUDE_DIR mustache.hpp PATH_SUFFIXES kainjow REQUIRED)

# OpenCASCADE's own CMake package changes the compiler flags and demands every module, so its parts are found by name.
find_path(OCCT_INCLUDE_DIR Standard_Version.hxx PATH_SUFFIXES opencascade REQUIRED)
add_library(trimlab_occt INTERFACE)
target_include_directories(trimlab_occt SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
# Version 7.8 merged the exchange libraries.
find_library(OCCT_TKDESTEP TKDESTEP)
if(OCCT_TKDESTEP)
  set(exchange TKDESTEP TKDEIGES)
else()
  set(exchange TKXDESTEP TKXDEIGES TKSTEP TKSTEPBase TKIGES)
endif()
foreach(part ${exchange} TKXSBase TKXCAF TKLCAF TKMesh TKShHealing TKTopAlgo TKBRep TKGeomBase TKG3d TKG2d TKMath TKernel)
  find_library(OCCT_${part} ${part} REQUIRED)
  target_link_libraries(trimlab_occt INTERFACE ${OCCT_${part}})
endforeach()

#include "gl/registry.hpp"

namespace trimlab {

using MakeTrim = std::unique_ptr<TrimTechnique>(Device&, const Frame&);
using MakeSurface = std::unique_ptr<SurfaceTechnique>(Device&, const Frame&);

// Each is defined in its own file, under trims/ or surfaces/.
MakeTrim makeTableTrim, makeNoTrim;
MakeSurface makeTessSurface, makeOcctSurface;

Registry<TrimTechnique>& trimTechniques() {
  static Registry<TrimTechnique> registry{
      {{"table", "Sorted u-intercepts on scan lines that follow the view (Wu and Peters)"}, makeTableTrim},
      {{"none", "No test: shows what trimming costs"}, makeNoTrim},
  };
  return registry;
}

Registry<SurfaceTechnique>& surfaceTechniques() {
  static Registry<SurfaceTechnique> registry{
      {{"tess", "Tessellation shaders that read basis grids"}, makeTessSurface},
      {{"occt", "The peer: OpenCASCADE's mesh, made again when the view needs a finer one"}, makeOcctSurface},
  };
  return registry;
}

}  // namespace trimlab

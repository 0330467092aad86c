#include "gl/registry.hpp"

namespace trimlab {

using MakeTrim = std::unique_ptr<TrimTechnique>(Device&, const Frame&);
using MakeSurface = std::unique_ptr<SurfaceTechnique>(Device&, const Frame&);

// Each is defined in its own file, under trims/ or surfaces/.
MakeTrim makeTableTrim, makeTextureTrim, makeKdTreeTrim, makeSlabsTrim, makeListTrim, makeNoTrim;
MakeSurface makeTessSurface, makeRaycastSurface, makeOcctSurface;

Registry<TrimTechnique>& trimTechniques() {
  static Registry<TrimTechnique> registry{
      {{"table", "Sorted u-intercepts on scan lines that follow the view (Wu and Peters)"}, makeTableTrim},
      {{"texture", "A bitmap of each tile, drawn by toggling fans (Geiger; Krishnamurthy et al.)"}, makeTextureTrim},
      {{"kdtree", "A kd-tree of monotone sets of the true curves (Schollmeyer and Froehlich)"}, makeKdTreeTrim},
      {{"slabs", "Slabs of v with sorted cells, on the true curves"}, makeSlabsTrim},
      {{"list", "Every true curve in turn"}, makeListTrim},
      {{"none", "No test: shows what trimming costs"}, makeNoTrim},
  };
  return registry;
}

Registry<SurfaceTechnique>& surfaceTechniques() {
  static Registry<SurfaceTechnique> registry{
      {{"tess", "Tessellation shaders that read basis grids"}, makeTessSurface},
      {{"raycast", "The reference: rays against the true surfaces, in double precision"}, makeRaycastSurface},
      {{"occt", "The peer: OpenCASCADE's mesh, made again when the view needs a finer one"}, makeOcctSurface},
  };
  return registry;
}

}  // namespace trimlab

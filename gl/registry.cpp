#include "gl/registry.hpp"
#include "core/support/text.hpp"

namespace trimlab {

using MakeTrim = std::unique_ptr<TrimTechnique>(Device&, const Frame&);
using MakeSurface = std::unique_ptr<SurfaceTechnique>(Device&, const Frame&);

// Each is defined in its own file, under trims/ or surfaces/.
MakeTrim makeTableTrim, makeTextureTrim, makeKdTreeTrim, makeSlabsTrim, makeListTrim, makeCellsTrim, makeNoTrim;
MakeSurface makeTessSurface, makeGridSurface, makeBicubicSurface, makeFeedbackSurface, makeVregionSurface,
    makeGluSurface, makeRaycastSurface, makeOcctSurface;

Registry<TrimTechnique>& trimTechniques() {
  static Registry<TrimTechnique> registry{
      {{"table", "Sorted u-intercepts on scan lines that follow the view (Wu and Peters)"}, makeTableTrim},
      {{"texture", "A bitmap of each tile, drawn by toggling fans (Geiger; Krishnamurthy et al.)"}, makeTextureTrim},
      {{"kdtree", "A kd-tree of monotone sets of the true curves (Schollmeyer and Froehlich)"},
       makeKdTreeTrim,
       false,
       true},
      {{"slabs", "Slabs of v with sorted cells, on the true curves"}, makeSlabsTrim, false, true},
      {{"list", "Every true curve in turn"}, makeListTrim, false, true},
      {{"cells", "A kept grid on each tile, whose cells hold a parity and a few arcs"}, makeCellsTrim},
      {{"none", "No test: shows what trimming costs"}, makeNoTrim},
  };
  return registry;
}

Registry<SurfaceTechnique>& surfaceTechniques() {
  static Registry<SurfaceTechnique> registry{
      {{"tess", "Tessellation shaders that read basis grids"}, makeTessSurface},
      {{"grid", "Kernels evaluate a grid into a vertex buffer (Krishnamurthy et al.)"}, makeGridSurface},
      {{"bicubic", "Bicubic approximations on predefined grids (Geiger)"}, makeBicubicSurface},
      {{"feedback", "Bézier patches, divided through transform feedback (Schollmeyer and Froehlich)"},
       makeFeedbackSurface},
      {{"vregion", "Trimmed triangles from compiled regions (Abi-Ezzi and Subramaniam)"}, makeVregionSurface, true},
      {{"raycast", "The reference: rays against the true surfaces, in double precision"}, makeRaycastSurface, true},
      {{"occt", "The peer: OpenCASCADE's mesh, made again when the view needs a finer one"}, makeOcctSurface, true},
      {{"glu", "A peer: GLU's tessellator, run for every frame"}, makeGluSurface, true},
  };
  return registry;
}

bool trimsItself(const Settings& settings) {
  return settings.surface != "auto" && findNamed(surfaceTechniques(), settings.surface, "surface").trimsItself;
}

}  // namespace trimlab

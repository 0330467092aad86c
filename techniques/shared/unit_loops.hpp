#pragma once

#include <functional>

#include "core/compile/compiled_face.hpp"
#include "core/compile/monotone_curve.hpp"

namespace trimlab {

/// The nearest multiple of 2^-24, which a float holds exactly between 0 and 1.
inline double snappedToFloat(double value) { return std::round(value * 0x1p24) * 0x1p-24; }

/// A face's loops as shaders see them: its domain runs from 0 to 1, and every joint is `snappedToFloat`.
std::vector<MonotoneLoop> unitLoops(const CompiledFace& face);

/// Whether a curve of such loops runs along a side of the unit square. No point of the face is in its box.
bool isOnSideOfDomain(const MonotoneCurve& curve);

/// The runs of curves that are left of the loops, in order. A chain need not close.
std::vector<MonotoneLoop> chainsWithout(const std::vector<MonotoneLoop>& loops,
                                        const std::function<bool(const MonotoneCurve&)>& isLeftOut);

/// The loops as closed polygons for a raster of `size` texels over `window` of the domain, in texels. They are within
/// `error` texels of the loops, and pressed onto the border outside. A loop that misses the window may be left out.
std::vector<std::vector<glm::vec2>> rasterPolygons(const MonotoneLoops& loops, const Box2& window,
                                                   const glm::dvec2& size, double error);

}  // namespace trimlab

// The OpenGL rasteriser. It needs a current context for as long as it lives, but this header needs no OpenGL.
#pragma once

#include "cuda/rasteriser.hpp"

namespace trimlab {

class ProgramCache;
class RenderTarget;

std::unique_ptr<Rasteriser> makeGlRasteriser();

// For those who draw with OpenGL themselves. Both throw an Error if the rasteriser is another one.
ProgramCache& programsOf(Rasteriser& rasteriser);
/// The images of the last frame.
const RenderTarget& targetOf(Rasteriser& rasteriser);

}  // namespace trimlab

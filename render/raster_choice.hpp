// Which rasteriser draws.
#pragma once

#include <span>

#include "render/settings.hpp"

namespace trimlab {

/// Whether the techniques that the settings name, or that `auto` would take for them, run on the kernel rasteriser.
bool canRunInKernels(const Settings& settings);

/// Throws a UsageError that names the technique if the settings ask for the kernel rasteriser, and it cannot.
void requireRasteriserFits(const Settings& settings);

/// `opengl` or `kernels`. For `auto` it may open a context, if the machine seems to have a GPU.
std::string rasteriserFor(const Settings& settings);

/// Times of two rasterisers say nothing of the techniques. So if one row of a comparison leaves `raster` to `auto` and
/// needs OpenGL, all such rows take it. Returns what stands in for `auto`, without opening a context.
std::string commonRasteriserOf(std::span<const Settings> rows);

/// The settings, with `raster` in place of `auto`.
Settings withRasteriser(Settings settings, const std::string& raster);

}  // namespace trimlab

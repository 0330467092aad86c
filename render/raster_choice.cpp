#include "render/raster_choice.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "gl/context.hpp"
#include "render/presets.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

/// Such as `trim NAME`, if the entry cannot run in kernels.
template <class Entry>
std::optional<std::string> refusalOf(const char* kind, const Entry& entry, const Settings& settings) {
  if (entry.runsInKernels && entry.runsInKernels(settings)) return std::nullopt;
  return fmt::format("{} {}{}", kind, entry.name, entry.runsInKernels ? " with these options" : "");
}

std::optional<std::string> findTechniqueForOpenGl(const Settings& asked) {
  const Settings settings = withTechniquesChosen(asked, registry().onSoftware);
  const std::optional<std::string> surface = refusalOf("surface", surfaceEntryOf(settings), settings);
  return surface || trimsItself(settings) ? surface : refusalOf("trim", trimEntryOf(settings), settings);
}

}  // namespace

bool canRunInKernels(const Settings& settings) { return !findTechniqueForOpenGl(settings); }

void requireRasteriserFits(const Settings& settings) {
  if (settings.raster != "kernels") return;
  if (const std::optional<std::string> technique = findTechniqueForOpenGl(settings))
    throw UsageError(fmt::format("{} needs OpenGL, so it cannot use raster kernels", *technique));
}

std::string rasteriserFor(const Settings& settings) {
  if (settings.raster != "auto") return settings.raster;
  return canRunInKernels(settings) && !hasHardwareOpenGl() ? "kernels" : "opengl";
}

std::string commonRasteriserOf(std::span<const Settings> rows) {
  const auto forcesOpenGl = [](const Settings& row) { return row.raster == "auto" && !canRunInKernels(row); };
  return std::ranges::any_of(rows, forcesOpenGl) ? "opengl" : "auto";
}

Settings withRasteriser(Settings settings, const std::string& raster) {
  if (settings.raster == "auto") settings.raster = raster;
  return settings;
}

}  // namespace trimlab

#include "render/turntable.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/support/error.hpp"

namespace trimlab {

Settings turnedView(Settings settings, const Box3& bounds, int step, int count) {
  if (count < 1 || count > mostTurntableViews)
    throw UsageError(fmt::format("a turntable takes 1 to {} views, not {}", mostTurntableViews, count));
  if (step < 0 || step >= count) throw UsageError(fmt::format("a turntable of {} views has no step {}", count, step));
  Camera first = cameraFor(settings, bounds);
  // It says what is wrong with a camera that has no direction or no up.
  std::ignore = View(first, settings.size, bounds);
  if (!settings.eye) {
    const Camera fitted = first.fittedTo(bounds, static_cast<double>(settings.size.x) / settings.size.y);
    first.eye = first.target + (fitted.eye - fitted.target);
  }
  settings.eye = first.orbited(2 * std::numbers::pi * step / count).eye;
  return settings;
}

}  // namespace trimlab

#pragma once

#include "render/settings.hpp"

namespace trimlab {

bool hasDisplay();

/// Opens the window on a model, and returns when it is closed. Throws an Error if there is no display.
void runEditor(const std::string& model, const Settings& settings);

}  // namespace trimlab

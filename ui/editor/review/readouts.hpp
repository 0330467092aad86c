// Measures as text.
#pragma once

#include "core/measure/properties.hpp"

namespace trimlab {

struct Readout {
  std::string label;
  std::string text;
};

/// To a nanometre, with the unit.
std::string millimetresText(double value, const char* unit = "mm");
std::string pointText(const glm::dvec3& point);
std::string degreesText(double radians);

std::vector<Readout> readoutsOf(const Properties& properties);
/// A line for each, with a tab between its label and its text, as a spreadsheet takes it.
std::string asTable(const std::vector<Readout>& readouts);

/// Fills the current window from the cursor on. One with no text is a heading.
void showReadouts(const std::vector<Readout>& readouts);

}  // namespace trimlab

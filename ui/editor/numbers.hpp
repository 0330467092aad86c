// Widgets for numbers. They read what is typed with `parseTypedNumber`, since Dear ImGui's own drop a comma silently.
#pragma once

#include <array>
#include <glm/glm.hpp>
#include <optional>
#include <string>

namespace trimlab {

/// Shows the value, and returns another when that has been typed and confirmed with Enter.
std::optional<double> numberField(const char* id, double value);
/// The same, to the right of a label.
std::optional<double> labelledNumber(const char* label, double value);
/// Three fields in a row. `names` has a letter for each.
std::optional<glm::dvec3> pointFields(const char* label, glm::dvec3 point, const char* names = "xyz");
/// The same, to the right of that label.
std::optional<glm::dvec3> labelledPoint(const char* label, glm::dvec3 point, const char* names = "xyz");

/// Ctrl+click turns it into a field. Returns whether the value has changed.
bool numberSlider(const char* id, double& value, const std::array<double, 2>& range, const char* format,
                  bool isLogarithmic = false);

/// Why what was last typed was not taken, once; otherwise it is empty.
std::string takeTypingFault();

}  // namespace trimlab

#include "ui/editor/review/readouts.hpp"

#include <fmt/core.h>

#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

/// Adding zero takes the sign from -0.
std::string numberText(double value) { return fmt::format("{:.9g}", std::round(value * 1e6) / 1e6 + 0.0); }

}  // namespace

std::string millimetresText(double value, const char* unit) { return fmt::format("{} {}", numberText(value), unit); }

std::string pointText(const glm::dvec3& point) {
  return fmt::format("{}, {}, {}", numberText(point.x), numberText(point.y), numberText(point.z));
}

std::string degreesText(double radians) { return numberText(glm::degrees(radians)) + "°"; }

std::vector<Readout> readoutsOf(const Properties& properties) {
  std::vector<Readout> rows;
  const auto addLength = [&](const char* label, const std::optional<double>& value, const char* unit = "mm") {
    if (value) rows.push_back({label, millimetresText(*value, unit)});
  };
  addLength("length", properties.length);
  if (properties.radius) addLength("diameter", 2 * *properties.radius);
  addLength("radius", properties.radius);
  addLength("tube radius", properties.tubeRadius);
  if (properties.halfAngle) rows.push_back({"half angle", degreesText(*properties.halfAngle)});
  addLength("volume", properties.volume, "mm³");
  addLength("area", properties.area, "mm²");
  if (properties.centre)
    rows.push_back({properties.shape == "vertex" ? "position" : "centre", pointText(*properties.centre)});
  if (!properties.axis) return rows;
  rows.push_back({properties.shape == "plane" ? "normal" : (properties.shape == "line" ? "direction" : "axis"),
                  pointText(*properties.axis)});
  return rows;
}

std::string asTable(const std::vector<Readout>& readouts) {
  std::string table;
  for (const auto& [label, text] : readouts) table += fmt::format("{}{}{}\n", label, text.empty() ? "" : "\t", text);
  return table;
}

void showReadouts(const std::vector<Readout>& readouts) {
  for (const auto& [label, text] : readouts) {
    if (text.empty()) {
      if (&label != &readouts.front().label) ImGui::Separator();
      ImGui::TextWrapped("%s", label.c_str());
      continue;
    }
    ImGui::TextDisabled("%s", label.c_str());
    ImGui::SameLine(em(6.2F));
    ImGui::TextWrapped("%s", text.c_str());
  }
}

}  // namespace trimlab

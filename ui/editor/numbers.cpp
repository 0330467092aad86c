#include "ui/editor/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

std::string typingFault;

enum class SliderState : std::uint8_t { sliding, clicked, typing };

}  // namespace

std::optional<double> numberField(const char* id, double value) {
  // A narrow field shows the digits that fit. Rounding noise is not shown.
  const int digits = ImGui::CalcItemWidth() < em(6) ? 6 : 9;
  const std::string shown = fmt::format("{:.{}g}", std::abs(value) < 1e-10 ? 0 : value, digits);
  std::array<char, 64> text{};
  shown.copy(text.data(), text.size() - 1);
  const bool isConfirmed = ImGui::InputText(id, text.data(), text.size(),
                                            ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  if (!isConfirmed) return std::nullopt;
  try {
    return parseTypedNumber(text.data());
  } catch (const Error& error) {
    typingFault = error.what();
    return std::nullopt;
  }
}

std::optional<double> labelledNumber(const char* label, double value) {
  labelled(label);
  return numberField(fmt::format("##{}", label).c_str(), value);
}

std::optional<glm::dvec3> labelledPoint(const char* label, glm::dvec3 point, const char* names) {
  labelled(label);
  return pointFields(label, point, names);
}

std::optional<glm::dvec3> pointFields(const char* label, glm::dvec3 point, const char* names) {
  const float gap = em(0.2F), width = (ImGui::GetContentRegionAvail().x - 2 * gap) / 3;
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {gap, ImGui::GetStyle().FramePadding.y});
  bool isTyped = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis > 0) ImGui::SameLine(0, gap);
    ImGui::SetNextItemWidth(width);
    const std::optional<double> typed = numberField(fmt::format("##{}{}", label, axis).c_str(), point[axis]);
    hint(fmt::format("{}: {} = {:.9g}", label, names[axis], point[axis]));
    isTyped = isTyped || typed;
    point[axis] = typed.value_or(point[axis]);
  }
  ImGui::PopStyleVar();
  return isTyped ? std::optional(point) : std::nullopt;
}

bool numberSlider(const char* id, double& value, const std::array<double, 2>& range, const char* format,
                  bool isLogarithmic) {
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID key = ImGui::GetID(id);
  auto state = static_cast<SliderState>(storage.GetInt(key));
  double changed = value;
  if (state == SliderState::sliding || (state == SliderState::clicked && ImGui::IsAnyMouseDown())) {
    ImGui::SliderScalar(id, ImGuiDataType_Double, &changed, range.data(), &range[1], format,
                        ImGuiSliderFlags_NoInput | (isLogarithmic ? ImGuiSliderFlags_Logarithmic : 0));
    if (ImGui::IsItemActivated() && ImGui::GetIO().KeyCtrl) state = SliderState::clicked;
    if (state == SliderState::clicked) changed = value;
  } else {
    if (state == SliderState::clicked) ImGui::SetKeyboardFocusHere();
    const std::optional<double> typed = numberField(fmt::format("{}##typed", id).c_str(), value);
    if (typed) changed = std::clamp(*typed, range[0], range[1]);
    state = ImGui::IsItemDeactivated() ? SliderState::sliding : SliderState::typing;
  }
  storage.SetInt(key, static_cast<int>(state));
  return std::exchange(value, changed) != changed;
}

std::string takeTypingFault() { return std::exchange(typingFault, {}); }

}  // namespace trimlab

#include "ui/editor/layout.hpp"

#include <algorithm>

namespace trimlab {
namespace {

void fixedWindow(const char* name, const Box2& box, ImGuiWindowFlags flags, const std::function<void()>& content) {
  ImGui::SetNextWindowPos(toIm(box.min));
  ImGui::SetNextWindowSize(toIm(box.size()));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
  ImGui::Begin(name, nullptr,
               flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar();
  content();
  ImGui::End();
}

}  // namespace

void region(const char* name, const Box2& box, ImGuiWindowFlags flags, const std::function<void()>& content) {
  fixedWindow(name, box, flags | ImGuiWindowFlags_NoBringToFrontOnFocus, content);
}

glm::dvec2 PanelBorders::placesIn(double width) const {
  const glm::dvec2 least = glm::dvec2(13, 18.5) * double{em(1)};
  const glm::dvec2 usual = glm::min(glm::dvec2(15.5, 22) * double{em(1)}, glm::dvec2(0.22, 0.32) * width);
  const glm::dvec2 wanted = glm::mix(widths_ * double{em(1)}, usual, glm::equal(widths_, glm::dvec2(0)));
  const glm::dvec2 widths = glm::round(glm::min(glm::max(wanted, least), 0.42 * width));
  return {widths.x, width - widths.y};
}

void PanelBorders::show(double width, const glm::dvec2& tops, double bottom) {
  constexpr ImGuiWindowFlags flags =
      ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoFocusOnAppearing;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  for (int side = 0; side < 2; ++side) {
    const double place = placesIn(width)[side];
    const Box2 box{{place - em(0.2F), tops[side]}, {place + em(0.2F), bottom}};
    fixedWindow(side == 0 ? "left border" : "right border", box, flags, [&] {
      ImGui::InvisibleButton("border", toIm(glm::max(box.size(), 1.0)));
      if (ImGui::IsItemHovered() || ImGui::IsItemActive()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
      const double pointer = ImGui::GetMousePos().x;
      if (ImGui::IsItemActive()) widths_[side] = std::max((side == 0 ? pointer : width - pointer) / em(1), 1.0);
    });
  }
  ImGui::PopStyleVar();
}

void showStatusLine(const std::string& text, bool isFault, const std::string& aside) {
  const ImU32 colour = isFault ? palette::alarm : palette::ink;
  const float room = ImGui::GetContentRegionAvail().x, width = ImGui::CalcTextSize(text.c_str()).x;
  ImGui::SetCursorPosY(em(0.35F));
  if (width > room) {
    const glm::dvec2 place = fromIm(ImGui::GetCursorScreenPos()) +
                             glm::dvec2(0, em(1) - ImGui::CalcTextSize(text.c_str(), nullptr, false, room).y);
    ImDrawList& list = *ImGui::GetForegroundDrawList();
    list.AddRectFilled(toIm({0, place.y - em(0.35F)}), ImGui::GetIO().DisplaySize,
                       ImGui::GetColorU32(ImGuiCol_WindowBg));
    list.AddText(ImGui::GetFont(), em(1), toIm(place), colour, text.c_str(), nullptr, room);
    return;
  }
  ImGui::TextColored(ImColor(colour), "%s", text.c_str());
  const float asideWidth = ImGui::CalcTextSize(aside.c_str()).x;
  if (width + asideWidth + em(1) > room) return;
  ImGui::SameLine(ImGui::GetWindowWidth() - asideWidth - em(0.8F));
  ImGui::TextDisabled("%s", aside.c_str());
}

}  // namespace trimlab

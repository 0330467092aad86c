#include "ui/editor/look.hpp"

#include <imgui_impl_opengl3.h>

#include "ui/editor/marks/fonts.hpp"

namespace trimlab {
namespace {

void applyStyle(float scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  ImGui::StyleColorsLight();
  style.WindowPadding = {12, 10};
  style.FramePadding = {8, 4};
  style.ItemSpacing = {8, 6};
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 4;
  style.ScrollbarSize = 11;
  style.WindowBorderSize = 1;
  style.ScaleAllSizes(scale);
  const auto paint = [&](ImU32 colour, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
  };
  paint(palette::ink, {ImGuiCol_Text});
  paint(IM_COL32(104, 115, 131, 255), {ImGuiCol_TextDisabled});
  paint(IM_COL32(246, 247, 249, 255), {ImGuiCol_WindowBg, ImGuiCol_MenuBarBg, ImGuiCol_ScrollbarBg});
  paint(IM_COL32(255, 255, 255, 255), {ImGuiCol_PopupBg});
  paint(IM_COL32(214, 220, 228, 255), {ImGuiCol_Border, ImGuiCol_Separator});
  paint(IM_COL32(229, 233, 240, 255), {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Tab, ImGuiCol_TitleBgActive});
  paint(IM_COL32(212, 224, 245, 255),
        {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_TabHovered});
  paint(IM_COL32(190, 211, 246, 255),
        {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TabActive});
  paint(palette::accent, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotHistogram});
  paint(IM_COL32(140, 175, 236, 255), {ImGuiCol_SliderGrab});
  paint(IM_COL32(20, 26, 36, 70), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

Look::Look() {
  for (char32_t letter = ' '; letter < 0x17F; ++letter) letters_.insert(letter);
  require("…•–×");
}

void Look::require(const std::string& text) {
  for (const char32_t letter : lettersOf(text)) {
    if (letter >= 0x17F && letter <= IM_UNICODE_CODEPOINT_MAX) letters_.insert(letter);
  }
}

void Look::update(float scale) {
  if (scale == scale_ && letters_.size() == loadedLetters_) return;
  scale_ = scale;
  loadedLetters_ = letters_.size();
  applyStyle(scale);
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  ranges_.clear();
  ImFontConfig config;
  config.SizePixels = std::round(16 * scale);
  for (const FontChoice& font : chooseFonts(letters_)) {
    std::vector<ImWchar>& ranges = ranges_.emplace_back();
    for (const char32_t letter : font.letters) ranges.insert(ranges.end(), 2, static_cast<ImWchar>(letter));
    ranges.push_back(0);
    config.FontNo = font.index;
    atlas.AddFontFromFileTTF(font.path.c_str(), config.SizePixels, &config, ranges.data());
    config.MergeMode = true;
  }
  if (ranges_.empty()) atlas.AddFontDefault(&config);
  // From version 1.92 on, Dear ImGui keeps the texture up to date itself.
#if IMGUI_VERSION_NUM < 19200
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
#endif
}

void drawHandle(const glm::dvec2& position, ImU32 colour, bool chosen) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddCircleFilled(toIm(position), em(chosen ? 0.42F : 0.31F), chosen ? palette::ink : palette::chosen, 12);
  list.AddCircleFilled(toIm(position), em(chosen ? 0.3F : 0.24F), colour, 12);
}

void drawLabel(const glm::dvec2& place, const std::string& text, ImU32 colour) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const glm::dvec2 size = fromIm(ImGui::CalcTextSize(text.c_str()));
  list.AddRectFilled(toIm(place - 0.35 * em(1)), toIm(place + size + 0.35 * em(1)), faded(colour, 215), em(0.3F));
  list.AddText(toIm(place), palette::chosen, text.c_str());
}

void hint(const std::string& text) {
  if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) ImGui::SetTooltip("%s", text.c_str());
}

void softText(const std::string& text) {
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled));
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

void sameLineIfItFits(const std::string& label) {
  const float gap = em(0.25F);
  ImGui::SameLine(0, gap);
  if (ImGui::CalcTextSize(label.c_str()).x + 2 * ImGui::GetStyle().FramePadding.x > ImGui::GetContentRegionAvail().x)
    ImGui::NewLine();
}

bool toggleButton(const std::string& label, bool isOn) {
  ImGui::PushStyleColor(ImGuiCol_Text, isOn ? palette::chosen : palette::ink);
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered})
    ImGui::PushStyleColor(part, isOn ? palette::accent : ImGui::GetColorU32(part));
  const bool isPressed = ImGui::Button(label.c_str());
  ImGui::PopStyleColor(3);
  return isPressed;
}

void labelled(const std::string& label) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label.c_str());
  ImGui::SameLine(std::max(em(7), ImGui::CalcTextSize(label.c_str()).x + em(1.2F)));
  ImGui::SetNextItemWidth(-1);
}

}  // namespace trimlab

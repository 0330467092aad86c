#include "ui/editor/look.hpp"

#include <fontconfig/fontconfig.h>
#include <imgui_impl_opengl3.h>

#include <memory>
#include <vector>

namespace trimlab {
namespace {

/// The installed fonts that the letters need, best first.
std::vector<FontChoice> chooseFonts(std::set<ImWchar> letters) {
  const std::unique_ptr<FcPattern, void (*)(FcPattern*)> pattern(
      FcNameParse(reinterpret_cast<const FcChar8*>("Inter,sans-serif:regular")), FcPatternDestroy);
  FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result{};
  const std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> fonts(
      FcFontSort(nullptr, pattern.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
  std::vector<FontChoice> chosen;
  for (int i = 0; fonts && i < fonts->nfont && !letters.empty(); ++i) {
    FcChar8* file = nullptr;
    FcCharSet* covered = nullptr;
    FcBool coloured = FcFalse;
    int index = 0;
    FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &file);
    FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &covered);
    FcPatternGetBool(fonts->fonts[i], FC_COLOR, 0, &coloured);
    FcPatternGetInteger(fonts->fonts[i], FC_INDEX, 0, &index);
    const std::string path = file != nullptr ? reinterpret_cast<const char*>(file) : "";
    const bool isOutline = path.ends_with(".ttf") || path.ends_with(".otf") || path.ends_with(".ttc");
    if (covered == nullptr || !isOutline || coloured == FcTrue) continue;
    std::vector<ImWchar> ranges;
    std::erase_if(letters, [&](ImWchar letter) {
      if (FcCharSetHasChar(covered, letter) == FcFalse) return false;
      ranges.insert(ranges.end(), 2, letter);
      return true;
    });
    if (ranges.empty()) continue;
    ranges.push_back(0);
    chosen.push_back({path, index & 0xFFFF, std::move(ranges)});
  }
  return chosen;
}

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
  for (ImWchar letter = ' '; letter < 0x17F; ++letter) letters_.insert(letter);
  require("…•–×");
}

void Look::require(const std::string& text) {
  const auto* next = reinterpret_cast<const FcChar8*>(text.data());
  for (int left = static_cast<int>(text.size()); left > 0;) {
    FcChar32 letter = 0;
    const int length = std::max(FcUtf8ToUcs4(next, &letter, left), 1);
    if (letter >= 0x17F && letter <= IM_UNICODE_CODEPOINT_MAX) letters_.insert(static_cast<ImWchar>(letter));
    next += length;
    left -= length;
  }
}

void Look::update(float scale) {
  if (scale == scale_ && letters_.size() == loadedLetters_) return;
  scale_ = scale;
  loadedLetters_ = letters_.size();
  applyStyle(scale);
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  fonts_ = chooseFonts(letters_);
  ImFontConfig config;
  config.SizePixels = std::round(16 * scale);
  for (const FontChoice& font : fonts_) {
    config.FontNo = font.index;
    atlas.AddFontFromFileTTF(font.path.c_str(), config.SizePixels, &config, font.ranges.data());
    config.MergeMode = true;
  }
  if (fonts_.empty()) atlas.AddFontDefault(&config);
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

void labelled(const std::string& label) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label.c_str());
  ImGui::SameLine(em(7));
  ImGui::SetNextItemWidth(-1);
}

}  // namespace trimlab

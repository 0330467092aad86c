// Fonts, colours, and small helpers for Dear ImGui.
#pragma once

#include <imgui.h>

#include <glm/glm.hpp>
#include <set>
#include <string>
#include <vector>

namespace trimlab {

/// Loads glyphs as they are needed, each from an installed font that has it.
class Look {
 public:
  Look();

  /// The text's letters are there from the next frame on.
  void require(const std::string& text);
  /// Between frames. Rebuilds the fonts and the style if the letters or the scale have changed.
  void update(float scale);

 private:
  std::set<char32_t> letters_;
  /// For each font: pairs of a first and a last letter, and then 0. Dear ImGui keeps pointers to them.
  std::vector<std::vector<ImWchar>> ranges_;
  std::size_t loadedLetters_ = 0;
  float scale_ = 0;
};

namespace palette {
constexpr ImU32 accent = IM_COL32(30, 100, 220, 255);
constexpr ImU32 trimHandle = IM_COL32(255, 140, 0, 255);
constexpr ImU32 surfaceHandle = IM_COL32(150, 60, 230, 255);
constexpr ImU32 chosen = IM_COL32(255, 255, 255, 255);
constexpr ImU32 ink = IM_COL32(29, 36, 48, 255);
constexpr ImU32 alarm = IM_COL32(200, 25, 25, 255);
constexpr ImU32 openEdge = IM_COL32(255, 0, 0, 255);
constexpr ImU32 snap = IM_COL32(0, 160, 70, 255);
constexpr ImU32 measure = IM_COL32(214, 40, 130, 255);
constexpr ImU32 hover = IM_COL32(255, 120, 190, 255);
constexpr ImU32 section = IM_COL32(0, 140, 170, 255);
}  // namespace palette

inline ImVec2 toIm(const glm::dvec2& point) {
  const glm::vec2 bounded = glm::clamp(point, -1e7, 1e7);
  return {bounded.x, bounded.y};
}
inline glm::dvec2 fromIm(const ImVec2& point) { return {point.x, point.y}; }
inline ImU32 faded(ImU32 colour, unsigned alpha) { return (colour & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT; }

/// Pixels, for a length in heights of the font.
inline float em(float count) { return count * ImGui::GetFontSize(); }

void drawHandle(const glm::dvec2& position, ImU32 colour, bool chosen);
/// White text on a patch of colour, from its upper left corner.
void drawLabel(const glm::dvec2& place, const std::string& text, ImU32 colour);
/// Whether the pointer is near enough to grab a handle.
inline bool isWithinReach(double pixels) { return pixels <= em(0.6F); }

/// Shown while the pointer is over the last item.
void hint(const std::string& text);
void softText(const std::string& text);
/// Puts a button with that label beside the last item, or else on the next line.
void sameLineIfItFits(const std::string& label);
/// A button that is coloured while it is on. Returns whether it was pressed.
bool toggleButton(const std::string& label, bool isOn);
/// A label, with the next item to its right.
void labelled(const std::string& label);

}  // namespace trimlab

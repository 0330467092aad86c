#pragma once

#include "ui/editor/look.hpp"
#include "ui/editor/marks/pen.hpp"

namespace trimlab {

/// Draws into the current window.
class WindowPen final : public Pen {
 public:
  /// `corner` is the picture's upper left one.
  explicit WindowPen(const glm::dvec2& corner) : corner_(corner) {}

  double lineHeight() const override { return em(1); }
  double widthOf(const std::string& text) const override { return ImGui::CalcTextSize(text.c_str()).x; }
  void line(const glm::dvec2& from, const glm::dvec2& to, std::uint32_t colour, double width) override {
    list_.AddLine(toIm(corner_ + from - 0.5), toIm(corner_ + to - 0.5), colour, static_cast<float>(width));
  }
  void fill(const Box2& box, std::uint32_t colour) override {
    list_.AddRectFilled(toIm(corner_ + glm::round(box.min)), toIm(corner_ + glm::round(box.max)), colour);
  }
  void write(const glm::dvec2& place, const std::string& text, std::uint32_t colour) override {
    list_.AddText(toIm(corner_ + glm::round(place)), colour, text.c_str());
  }

 private:
  ImDrawList& list_ = *ImGui::GetWindowDrawList();
  glm::dvec2 corner_;
};

}  // namespace trimlab

#pragma once

#include <memory>

#include "core/io/picture.hpp"
#include "ui/editor/marks/pen.hpp"

namespace trimlab {

/// Draws into a picture's colours, and needs no window. If no font is installed, it warns and leaves the text out.
class PicturePen final : public Pen {
 public:
  /// The picture outlives it. Its text is as high as that size of picture calls for.
  explicit PicturePen(Picture& picture);
  ~PicturePen();
  PicturePen(const PicturePen&) = delete;
  PicturePen& operator=(const PicturePen&) = delete;

  double lineHeight() const override { return lineHeight_; }
  double widthOf(const std::string& text) const override;
  void line(const glm::dvec2& from, const glm::dvec2& to, std::uint32_t colour, double width) override;
  void fill(const Box2& box, std::uint32_t colour) override;
  void write(const glm::dvec2& place, const std::string& text, std::uint32_t colour) override;

 private:
  struct Font;

  /// Lays that share of a colour over a pixel, if it is in the picture.
  void blend(const glm::ivec2& pixel, std::uint32_t colour, double share);

  Picture& picture_;
  double lineHeight_;
  std::unique_ptr<Font> font_;
};

}  // namespace trimlab

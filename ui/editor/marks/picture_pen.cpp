#include "ui/editor/marks/picture_pen.hpp"

#include <freetype/freetype.h>

#include <glm/gtc/packing.hpp>

#include "core/support/terminal.hpp"
#include "ui/editor/marks/fonts.hpp"

namespace trimlab {

struct PicturePen::Font {
  explicit Font(double height) {
    const std::vector<FontChoice> fonts = chooseFonts({U'a'});
    if (fonts.empty() || FT_Init_FreeType(&library) != 0 ||
        FT_New_Face(library, fonts[0].path.c_str(), fonts[0].index, &face) != 0) {
      warnOnce("no font is installed, so the picture has no text");
      return;
    }
    FT_Size_RequestRec request{FT_SIZE_REQUEST_TYPE_REAL_DIM, 0, std::lround(64 * height), 0, 0};
    FT_Request_Size(face, &request);
  }
  ~Font() { FT_Done_FreeType(library); }
  Font(const Font&) = delete;
  Font& operator=(const Font&) = delete;

  /// Calls `visit(glyph, x)` for each letter, and returns the width of all.
  template <class Visit>
  double layOut(const std::string& text, const Visit& visit) const {
    double x = 0;
    for (const char32_t letter : lettersOf(text)) {
      if (face == nullptr || FT_Load_Char(face, letter, FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT) != 0) continue;
      visit(*face->glyph, x);
      x += static_cast<double>(face->glyph->advance.x) / 64;
    }
    return x;
  }

  FT_Library library = nullptr;
  FT_Face face = nullptr;
};

PicturePen::PicturePen(Picture& picture)
    : picture_(picture),
      lineHeight_(std::max(std::round(std::sqrt(static_cast<double>(picture.pixelCount())) / 60), 13.0)),
      font_(std::make_unique<Font>(lineHeight_)) {}

PicturePen::~PicturePen() = default;

void PicturePen::blend(const glm::ivec2& pixel, std::uint32_t colour, double share) {
  if (share <= 0 || pixel != glm::clamp(pixel, glm::ivec2(0), picture_.size - 1)) return;
  glm::u8vec4& stored = picture_.colours[picture_.indexOf(pixel.x, picture_.size.y - 1 - pixel.y)];
  const glm::dvec4 over(glm::unpackUnorm4x8(colour)), under = glm::dvec4(stored) / 255.0;
  const double own = over.a * std::min(share, 1.0), rest = under.a * (1 - own);
  stored = glm::round(
      255.0 * glm::dvec4((own * glm::dvec3(over) + rest * glm::dvec3(under)) / (own + rest + 1e-9), own + rest));
}

double PicturePen::widthOf(const std::string& text) const {
  return font_->layOut(text, [](const FT_GlyphSlotRec& /*glyph*/, double /*x*/) {});
}

void PicturePen::line(const glm::dvec2& from, const glm::dvec2& to, std::uint32_t colour, double width) {
  const Box2 box = Box2::around(from, to).grown(glm::dvec2(width)).intersection({glm::dvec2(0), picture_.size});
  if (box.empty()) return;
  const glm::dvec2 run = to - from;
  const glm::ivec2 first(box.min), last(box.max);
  for (glm::ivec2 pixel = first; pixel.y <= last.y; ++pixel.y) {
    for (pixel.x = first.x; pixel.x <= last.x; ++pixel.x) {
      const glm::dvec2 offset = glm::dvec2(pixel) + 0.5 - from;
      const double along = std::clamp(glm::dot(offset, run) / (glm::dot(run, run) + 1e-300), 0.0, 1.0);
      blend(pixel, colour, width / 2 + 0.5 - glm::distance(offset, along * run));
    }
  }
}

void PicturePen::fill(const Box2& box, std::uint32_t colour) {
  const Box2 within = box.intersection({glm::dvec2(0), picture_.size});
  if (within.empty()) return;
  const glm::ivec2 first(glm::round(within.min)), past(glm::round(within.max));
  for (int y = first.y; y < past.y; ++y) {
    for (int x = first.x; x < past.x; ++x) blend({x, y}, colour, 1);
  }
}

void PicturePen::write(const glm::dvec2& place, const std::string& text, std::uint32_t colour) {
  font_->layOut(text, [&](const FT_GlyphSlotRec& glyph, double x) {
    const glm::ivec2 corner(
        glm::round(place + glm::dvec2(x + glyph.bitmap_left, 0.8 * lineHeight_ - glyph.bitmap_top)));
    for (int row = 0; row < static_cast<int>(glyph.bitmap.rows); ++row) {
      for (int column = 0; column < static_cast<int>(glyph.bitmap.width); ++column)
        blend(corner + glm::ivec2(column, row), colour, glyph.bitmap.buffer[row * glyph.bitmap.pitch + column] / 255.0);
    }
  });
}

}  // namespace trimlab

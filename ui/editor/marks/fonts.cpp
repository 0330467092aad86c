#include "ui/editor/marks/fonts.hpp"

#include <fontconfig/fontconfig.h>

#include <memory>

namespace trimlab {

std::vector<FontChoice> chooseFonts(std::set<char32_t> letters) {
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
    std::vector<char32_t> own;
    std::erase_if(letters, [&](char32_t letter) {
      if (FcCharSetHasChar(covered, letter) == FcFalse) return false;
      own.push_back(letter);
      return true;
    });
    if (own.empty()) continue;
    chosen.push_back({path, index & 0xFFFF, std::move(own)});
  }
  return chosen;
}

std::u32string lettersOf(const std::string& text) {
  std::u32string letters;
  const auto* next = reinterpret_cast<const FcChar8*>(text.data());
  for (int left = static_cast<int>(text.size()); left > 0;) {
    FcChar32 letter = 0;
    const int length = FcUtf8ToUcs4(next, &letter, left);
    if (length > 0) letters.push_back(letter);
    next += std::max(length, 1);
    left -= std::max(length, 1);
  }
  return letters;
}

}  // namespace trimlab

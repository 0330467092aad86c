#pragma once

#include <set>
#include <string>
#include <vector>

namespace trimlab {

/// An installed font, and the letters to take from it.
struct FontChoice {
  std::string path;
  /// Within the file.
  int index;
  std::vector<char32_t> letters;
};

/// The installed fonts that the letters need, best first.
std::vector<FontChoice> chooseFonts(std::set<char32_t> letters);

/// Of text in UTF-8. A byte that is no part of a letter is left out.
std::u32string lettersOf(const std::string& text);

}  // namespace trimlab

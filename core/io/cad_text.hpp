#pragma once

#include <cstdint>
#include <string>

namespace trimlab {

enum class CadFormat : std::uint8_t { step, iges, brep };

/// The text of a CAD file, from its header to its last record.
struct CadText {
  CadFormat format;
  std::string text;
};

/// Tells the format from the content. Throws an Error if the text is empty, foreign or cut off.
CadText recogniseCadText(std::string text);

}  // namespace trimlab

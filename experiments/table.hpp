#pragma once

#include <string>
#include <vector>

namespace trimlab {

/// Text in rows and columns.
struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;

  /// RFC 4180. Text that a spreadsheet would take for a formula gets an apostrophe in front.
  std::string toCsv() const;
  /// Aligned for a terminal, with numbers to the right.
  std::string toText() const;
  /// A `tabular` that needs no package.
  std::string toLatex() const;
};

/// What LaTeX sets as that text.
std::string latexText(std::string_view plain);

}  // namespace trimlab

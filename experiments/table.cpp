#include "experiments/table.hpp"

#include <algorithm>
#include <map>
#include "core/support/terminal.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// As a terminal shows it.
std::size_t letterCount(const std::string& text) {
  return std::ranges::count_if(printable(text), [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string csvLine(std::vector<std::string> cells) {
  for (std::string& cell : cells) {
    if (cell.find_first_of("=+-@\t\r") == 0 && !parseNumber(cell)) cell.insert(cell.begin(), '\'');
    if (cell.find_first_of(",\"\n\r") == std::string::npos) continue;
    std::string quoted = "\"";
    for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
    cell = quoted + "\"";
  }
  return join(cells, ",") + "\n";
}

std::string latexLine(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = latexText(cell);
  return join(cells, " & ") + " \\\\\n";
}

bool isNumeric(const Table& table, std::size_t column) {
  return std::all_of(table.rows.begin(), table.rows.end(),
                     [&](const auto& row) { return row[column].empty() || parseNumber(row[column]); });
}

}  // namespace

std::string latexText(std::string_view plain) {
  static const std::map<char, std::string> named{{'\\', "\\textbackslash{}"}, {'^', "\\textasciicircum{}"},
                                                 {'~', "\\textasciitilde{}"}, {'<', "\\textless{}"},
                                                 {'>', "\\textgreater{}"},    {'|', "\\textbar{}"}};
  // The braces keep a row that starts with [ or * from being taken for an argument of the line end before it.
  std::string text = plain.find_first_of("[* ") == 0 ? "{}" : "";
  for (const char letter : plain) {
    if (std::string_view("#$%&_{}").find(letter) != std::string_view::npos) text += '\\';
    text += named.contains(letter) ? named.at(letter)
                                   : std::string(1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  }
  return text;
}

std::string Table::toLatex() const {
  std::string text = "\\begin{tabular}{";
  for (std::size_t column = 0; column < columns.size(); ++column) text += isNumeric(*this, column) ? 'r' : 'l';
  text += "}\n\\hline\n" + latexLine(columns) + "\\hline\n";
  for (const std::vector<std::string>& row : rows) text += latexLine(row);
  return text + "\\hline\n\\end{tabular}\n";
}

std::string Table::toCsv() const {
  std::string text = csvLine(columns);
  for (const std::vector<std::string>& row : rows) text += csvLine(row);
  return text;
}

std::string Table::toText() const {
  std::vector<std::string> lines(rows.size() + 1);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    std::size_t width = letterCount(columns[column]);
    const bool numeric = isNumeric(*this, column);
    for (const std::vector<std::string>& row : rows) {
      width = std::max(width, letterCount(row[column]));
    }
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string cell = printable(line == 0 ? columns[column] : rows[line - 1][column]);
      const std::string padding(width - letterCount(cell), ' ');
      lines[line] += (numeric ? padding + cell : cell + padding) + "  ";
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return join(lines, "\n") + "\n";
}

}  // namespace trimlab

#include "experiments/table.hpp"

#include "core/text.hpp"

namespace trimlab {
namespace {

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

}  // namespace

std::string Table::toCsv() const {
  std::string text = csvLine(columns);
  for (const std::vector<std::string>& row : rows) text += csvLine(row);
  return text;
}

std::string Table::toText() const {
  std::vector<std::string> lines(rows.size() + 1);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    std::size_t width = columns[column].size();
    bool numeric = true;
    for (const std::vector<std::string>& row : rows) {
      width = std::max(width, row[column].size());
      numeric = numeric && (row[column].empty() || parseNumber(row[column]));
    }
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string& cell = line == 0 ? columns[column] : rows[line - 1][column];
      const std::string padding(width - cell.size(), ' ');
      lines[line] += (numeric ? padding + cell : cell + padding) + "  ";
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return join(lines, "\n") + "\n";
}

}  // namespace trimlab

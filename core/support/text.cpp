#include "core/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

}  // namespace

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> items;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    items.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  items.push_back(text);
  return items;
}

std::string join(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(&item == items.data() ? "" : separator).append(item);
  return text;
}

std::optional<double> parseNumber(std::string_view text) {
  while (text.starts_with(' ') || text.starts_with('+')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

double parseTypedNumber(std::string_view text) {
  std::string plain(text);
  plain.erase(0, plain.find_first_not_of(' '));
  plain.erase(plain.find_last_not_of(' ') + 1);
  if (plain.ends_with("mm")) plain.resize(plain.size() - 2);
  const std::size_t comma = plain.find(',');
  if (comma != std::string::npos) plain[comma] = '.';
  const std::optional<double> value = parseNumber(plain);
  if (!value) throw UsageError(fmt::format("'{}' is not a number", text));
  const bool couldGroup = comma != std::string::npos && std::abs(*value) >= 1 && std::abs(*value) < 1000 &&
                          std::min(plain.find_first_not_of("0123456789", comma + 1), plain.size()) == comma + 4;
  if (couldGroup)
    throw UsageError(fmt::format("'{}' could mean {:g} or {:g}: type one of those", text, *value, 1000 * *value));
  return *value;
}

double parseInRange(std::string_view what, std::string_view text, double least, double most, bool whole) {
  const std::optional<double> value = parseNumber(text);
  if (!value || *value < least || *value > most || (whole && *value != std::floor(*value))) {
    throw UsageError(
        fmt::format("{}: '{}' is not a {}number from {} to {}", what, text, whole ? "whole " : "", least, most));
  }
  return *value;
}

std::string suggestionFor(std::string_view name, const std::vector<std::string>& known) {
  name = name.substr(0, 256);
  const auto nearest = std::min_element(known.begin(), known.end(), [&](const auto& a, const auto& b) {
    return editDistance(name, a) < editDistance(name, b);
  });
  const bool close = nearest != known.end() && editDistance(name, *nearest) <= (nearest->size() + 1) / 3 + 1;
  return close ? fmt::format("; did you mean '{}'?", *nearest) : "";
}

void throwUnknownName(std::string_view what, std::string_view name, const std::vector<std::string>& known) {
  throw UsageError(fmt::format("unknown {} '{}'{} (known: {})", what, name.substr(0, 256), suggestionFor(name, known),
                               known.empty() ? "none" : join(known)));
}

std::string readableBytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} GB", bytes);
}

}  // namespace trimlab

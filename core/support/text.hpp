#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace trimlab {

std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& items, std::string_view separator = ", ");

/// Such as `12.3 kB`.
std::string readableBytes(double bytes);

/// The finite number that is the whole of `text`, in any locale.
std::optional<double> parseNumber(std::string_view text);

/// A number as a person types it: with a point or a comma before its decimals, and perhaps `mm` after it. Throws a
/// UsageError for anything else, and for what could be a grouping of thousands, as `1,250` could.
double parseTypedNumber(std::string_view text);

/// The number in `text`. Throws a UsageError that starts with `what` unless it lies in the range and, if asked, is
/// whole.
double parseInRange(std::string_view what, std::string_view text, double least, double most, bool whole = false);

/// `; did you mean ...?` with the nearest of `known`, or nothing if none is near.
std::string suggestionFor(std::string_view name, const std::vector<std::string>& known);

/// Throws a UsageError that says that `name` is no known `what`, suggests the nearest of `known` and lists them.
[[noreturn]] void throwUnknownName(std::string_view what, std::string_view name, const std::vector<std::string>& known);

template <class Items>
std::vector<std::string> namesOf(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The item with that `name` member, or else `throwUnknownName`.
template <class Items>
const auto& findNamed(const Items& items, std::string_view name, std::string_view what) {
  for (const auto& item : items) {
    if (item.name == name) return item;
  }
  throwUnknownName(what, name, namesOf(items));
}

}  // namespace trimlab

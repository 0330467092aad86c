#include "experiments/sweep/sweep.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <set>
#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// A file that cannot be read counts as its error, which its runs will report.
std::string hashWithReferred(const std::filesystem::path& path, std::set<std::filesystem::path>& seen) {
  std::string text;
  try {
    text = plainText(readFile(path));
  } catch (const Error& error) {
    text = error.what();
  }
  std::string hash = hashOf(text);
  for (const std::string_view entity : {"DOCUMENT_FILE", "EXTERNAL_IDENTIFICATION_ASSIGNMENT"}) {
    for (std::size_t at = text.find(entity); at != std::string::npos; at = text.find(entity, at + 1)) {
      const std::vector<std::string_view> fields = split(std::string_view(text).substr(at, 1024), '\'');
      if (fields.size() < 3) continue;
      const std::filesystem::path referred = (path.parent_path() / fields[1]).lexically_normal();
      std::error_code ignored;
      if (std::filesystem::is_regular_file(referred, ignored) && seen.insert(referred).second)
        hash = hashOf(hash.append(hashWithReferred(referred, seen)));
    }
  }
  return hash;
}

}  // namespace

std::vector<std::string> Run::valuesOn(const std::string& axis) const {
  if (standsFor.contains(axis)) return standsFor.at(axis);
  return values.contains(axis) ? std::vector{values.at(axis)} : std::vector<std::string>();
}

bool Run::matches(const RunFilter& filter) const {
  return std::ranges::all_of(filter, [&](const auto& entry) {
    const std::vector<std::string> own = valuesOn(entry.first);
    return std::ranges::find_first_of(own, entry.second) != own.end();
  });
}

std::vector<std::string> Sweep::dimensions() const {
  std::vector<std::string> names{"model"};
  names.insert(names.end(), axes.begin(), axes.end());
  return names;
}

std::set<std::string> Sweep::shownColumns() const {
  std::set<std::string> names;
  for (const PlotRequest& plot : plots) {
    for (const ScaleRequest& x : plot.xs) names.insert(x.name);
    for (const ScaleRequest& y : plot.ys) names.insert(y.name);
  }
  for (const TabularRequest& tabular : tabulars) names.insert(tabular.columns.begin(), tabular.columns.end());
  for (const std::string& dimension : dimensions()) names.erase(dimension);
  return names;
}

std::string Sweep::labelOf(const Run& run) const {
  std::string label = run.values.at("model");
  for (const std::string& axis : axes) {
    if (!run.values.at(axis).empty()) label += fmt::format(" {}={}", axis, run.values.at(axis));
  }
  return label;
}

std::string Sweep::fingerprint() const {
  std::string keys = std::to_string(repeats);
  for (const Run& run : runs) keys += run.key;
  return hashOf(keys);
}

Shard Shard::parse(std::string_view text) {
  const std::vector<std::string_view> fields = split(text, '/');
  if (fields.size() != 2) throw UsageError(fmt::format("shard takes I/N, not '{}'", text));
  const double count = parseInRange("the N of shard", fields[1], 1, 100'000, true);
  return {static_cast<int>(parseInRange("the I of shard", fields[0], 1, count, true)), static_cast<int>(count)};
}

std::string hashOf(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

std::string hashOfModel(const std::string& source) {
  std::set<std::filesystem::path> seen;
  return isDemoName(source) ? hashOf(source) : hashWithReferred(source, seen);
}

}  // namespace trimlab

#include "experiments/figures/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/support/text.hpp"

namespace trimlab {

Estimate meanOf(const std::vector<double>& values, bool isGeometric, SpreadKind spread) {
  const auto there = [&](double value) { return isGeometric ? std::log(value) : value; };
  const auto back = [&](double value) { return isGeometric ? std::exp(value) : value; };
  const auto [least, most] = std::ranges::minmax(values);
  double mean = 0, squares = 0;
  for (const double value : values) mean += there(value) / sizeOf(values);
  for (const double value : values) squares += std::pow(there(value) - mean, 2);
  const double middle = std::clamp(back(mean), least, most);
  if (spread == SpreadKind::none || values.size() == 1) return {middle, middle, middle};
  if (spread == SpreadKind::range) return {middle, least, most};
  const double deviation = std::sqrt(squares / (sizeOf(values) - 1));
  return {middle, std::max(back(mean - deviation), std::min(least, 0.0)), back(mean + deviation)};
}

Selection::Selection(const Sweep& sweep, const MachineResults& results, RunFilter where, bool takesMeans)
    : sweep_(sweep), where_(std::move(where)), takesMeans_(takesMeans) {
  std::map<std::map<std::string, std::string>, std::size_t> places;
  std::set<std::string> models;
  for (const ResultRow& row : results.rows) {
    const Run& run = sweep.runs[row.run];
    if (row.figures.empty() || !run.matches(where_)) continue;
    models.insert(run.values.at("model"));
    std::map<std::string, std::string> values = run.values;
    if (takesMeans) values.erase("model");
    const auto [place, isNew] = places.try_emplace(values, cells_.size());
    if (isNew) cells_.push_back({&run, {}});
    cells_[place->second].rows.push_back(&row);
  }
  modelCount_ = sizeOf(models);
  if (takesMeans) keepCommonModels();
}

void Selection::keepCommonModels() {
  const auto modelOf = [&](const ResultRow* row) { return sweep_.runs[row->run].values.at("model"); };
  std::map<std::string, std::size_t> counts;
  for (const ResultCell& cell : cells_) {
    for (const ResultRow* row : cell.rows) ++counts[modelOf(row)];
  }
  for (const auto& [model, count] : counts) {
    if (count < cells_.size()) modelsLeftOut_.push_back(model);
  }
  const std::size_t all = cells_.size();
  for (ResultCell& cell : cells_)
    std::erase_if(cell.rows, [&](const ResultRow* row) { return counts[modelOf(row)] < all; });
  modelCount_ -= sizeOf(modelsLeftOut_);
  if (modelCount_ == 0) cells_.clear();
}

std::vector<std::string> Selection::valuesOf(const ResultCell& cell, const std::string& dimension) const {
  std::vector<std::string> values = cell.run->valuesOn(dimension);
  if (where_.contains(dimension))
    std::erase_if(values,
                  [&](const std::string& value) { return std::ranges::count(where_.at(dimension), value) == 0; });
  return values;
}

std::vector<std::string> Selection::valuesOf(const std::string& dimension) const {
  std::vector<std::string> all;
  for (const ResultCell& cell : cells_) {
    for (const std::string& value : valuesOf(cell, dimension)) {
      if (std::ranges::count(all, value) == 0) all.push_back(value);
    }
  }
  return all;
}

std::vector<std::string> Selection::varyingBesides(const std::vector<std::string>& others) const {
  std::vector<std::string> varying;
  for (const std::string& dimension : sweep_.dimensions()) {
    if (std::ranges::count(others, dimension) > 0 || (takesMeans_ && dimension == "model")) continue;
    std::set<std::string> values;
    for (const ResultCell& cell : cells_) {
      if (!cell.run->standsFor.contains(dimension)) values.insert(cell.run->values.at(dimension));
    }
    if (values.size() > 1) varying.push_back(dimension);
  }
  return varying;
}

/// One 0 would make a geometric mean 0, so then the whole column takes arithmetic ones.
bool Selection::isGeometric(const std::string& column) const {
  const auto [known, isNew] = geometric_.try_emplace(column, metricNamed(column).isProportional());
  for (std::size_t cell = 0; isNew && cell < cells_.size(); ++cell) {
    for (const ResultRow* row : cells_[cell].rows) {
      if (row->figures.contains(column) && !(row->figures.at(column) > 0)) known->second = false;
    }
  }
  return known->second;
}

std::optional<Estimate> Selection::estimate(const ResultCell& cell, const std::string& column,
                                            SpreadKind spread) const {
  std::vector<double> values;
  for (const ResultRow* row : cell.rows) {
    if (!row->figures.contains(column)) return std::nullopt;
    values.push_back(row->figures.at(column));
  }
  Estimate found = meanOf(values, isGeometric(column), spread);
  if (values.size() > 1 || spread == SpreadKind::none) return found;
  for (const Figures& repeat : cell.rows[0]->result.trial.repeats) {
    if (!repeat.contains(column)) continue;
    found.low = std::min(found.low, repeat.at(column));
    found.high = std::max(found.high, repeat.at(column));
  }
  return found;
}

std::optional<std::string> describeLacks(const Selection& selection, const std::string& name) {
  if (selection.modelsLeftOut().empty()) return std::nullopt;
  return fmt::format("the means of {} leave out {}, for which some of its runs have no result", name,
                     join(selection.modelsLeftOut()));
}

}  // namespace trimlab

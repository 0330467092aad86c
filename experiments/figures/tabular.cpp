#include "experiments/figures/tabular.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/text.hpp"
#include "experiments/figures/scale.hpp"

namespace trimlab {
namespace {

/// How all numbers of one figure are written, so that their digits line up.
struct NumberFormat {
  Unit unit;
  int decimals = 0;

  NumberFormat(const Metric& metric, std::vector<double> values) {
    std::erase_if(values, [](double value) { return value <= 0; });
    if (values.empty()) values = {1};
    const auto [least, most] = std::ranges::minmax(values);
    unit = Unit::fitting(metric.unit, 10 * least);
    // The least has two digits, unless the greatest would then have more than six.
    const auto powerOf = [&](double value) { return static_cast<int>(std::floor(std::log10(value / unit.size))); };
    decimals = std::clamp(std::min(1 - powerOf(least), 5 - powerOf(most)), 0, 3);
    if (metric.name.ends_with("_pixels")) decimals = std::min(decimals, 1);
    if (metric.unit == "dB") decimals = 1;
    if (metric.name == "ssim") decimals = 4;
    const auto isWhole = [&](double value) { return value / unit.size == std::round(value / unit.size); };
    const bool isCount = unit.name.empty() || unit.name == "bytes";
    if (isCount && std::ranges::all_of(values, isWhole)) decimals = 0;
  }

  std::string operator()(double value) const { return fmt::format("{:.{}f}", value / unit.size, decimals); }
};

bool has(const std::vector<std::string>& names, const std::string& name) { return std::ranges::count(names, name) > 0; }

/// The place of `key` among those seen so far.
template <class Key>
int placeAmong(std::vector<Key>& known, const Key& key) {
  if (std::ranges::count(known, key) == 0) known.push_back(key);
  return static_cast<int>(std::ranges::find(known, key) - known.begin());
}

class TabularMaker {
 public:
  TabularMaker(const Sweep& sweep, const MachineResults& results, const TabularRequest& request,
               const Vocabulary& words)
      : request_(request),
        words_(words),
        takesMeans_(!has(request.rows, "model") && !has(request.across, "model")),
        selection_(sweep, results, request.where, takesMeans_),
        tabular_{.name = request.name, .title = request.title} {}

  Tabular make(std::vector<std::string>& warnings) && {
    if (const auto lacks = describeLacks(selection_, request_.name)) warnings.push_back(*lacks);
    placeDimensions();
    placeCells();
    for (const std::string& column : request_.columns) {
      if (!addGroup(column)) warnings.push_back(fmt::format("no run of {} has the figure {}", request_.name, column));
    }
    describe();
    return std::move(tabular_);
  }

 private:
  struct Place {
    int row;
    int column;
    /// Cells with the same number are rivals.
    int subject;
  };

  /// An option of a technique is named with that technique, wherever it stands.
  void placeDimensions() {
    for (const std::string& dimension : request_.rows) labelColumns_.push_back({dimension});
    across_ = request_.across;
    std::vector<std::string> named = request_.rows;
    named.insert(named.end(), across_.begin(), across_.end());
    for (const std::string& axis : selection_.varyingBesides(named)) {
      const auto lacksIt = [&](const ResultCell& cell) { return cell.run->standsFor.contains(axis); };
      const bool isOption = std::ranges::any_of(selection_.cells(), lacksIt);
      const auto technique =
          std::ranges::find_if(labelColumns_, [](const auto& each) { return isTechniqueAxis(each[0]); });
      if (isOption && std::ranges::any_of(across_, isTechniqueAxis)) {
        across_.push_back(axis);
      } else if (isOption && technique != labelColumns_.end()) {
        technique->push_back(axis);
      } else if (changesSubject(axis)) {
        labelColumns_.insert(labelColumns_.begin(), {axis});
      } else {
        labelColumns_.push_back({axis});
      }
    }
    for (const std::vector<std::string>& column : labelColumns_)
      tabular_.labelTitles.push_back(words_.titleOf(column[0]));
  }

  void placeCells() {
    // Rows are sorted by their first label, then their second, each in the order in which its values first come.
    std::vector<std::vector<std::string>> values(labelColumns_.size()), subjects;
    std::map<std::vector<int>, std::vector<std::size_t>> sorted;
    for (const ResultCell& cell : selection_.cells()) {
      std::vector<int> key;
      for (const std::vector<std::string>& column : labelColumns_) {
        const std::string label = column.size() == 1 ? words_.valueOf(column[0], cell.run->values.at(column[0]))
                                                     : words_.phraseFor(column, *cell.run);
        key.push_back(placeAmong(values[key.size()], label));
      }
      std::vector<std::string> subject;
      for (const auto& [dimension, value] : cell.run->values) {
        if (changesSubject(dimension) && !(takesMeans_ && dimension == "model")) subject.push_back(value);
      }
      sorted[key].push_back(places_.size());
      places_.push_back(
          {0, placeAmong(tabular_.across, words_.phraseFor(across_, *cell.run)), placeAmong(subjects, subject)});
    }
    for (const auto& [key, cells] : sorted) {
      for (const std::size_t cell : cells) places_[cell].row = sizeOf(tabular_.rows);
      Tabular::Row& row = tabular_.rows.emplace_back();
      for (const int value : key) row.labels.push_back(values[row.labels.size()][value]);
    }
    for (std::size_t row = 1; row < tabular_.rows.size() && labelColumns_.size() > 1; ++row)
      tabular_.rows[row].startsBlock = tabular_.rows[row].labels[0] != tabular_.rows[row - 1].labels[0];
  }

  /// Returns whether any cell has that figure.
  bool addGroup(const std::string& column) {
    const Metric metric = metricNamed(column);
    std::vector<std::optional<Estimate>> estimates;
    std::vector<double> values;
    std::map<int, std::vector<double>> rivals;
    for (const ResultCell& cell : selection_.cells()) {
      const std::optional<Estimate> found = selection_.estimate(cell, column, request_.spread);
      if (found) rivals[places_[estimates.size()].subject].push_back(values.emplace_back(found->value));
      estimates.push_back(found);
    }
    const NumberFormat written(metric, values);
    const std::size_t first = tabular_.groups.size() * tabular_.across.size();
    tabular_.groups.push_back({words_.titleOf(column), written.unit.name});
    for (Tabular::Row& row : tabular_.rows) row.entries.resize(first + tabular_.across.size(), {"–"});
    for (std::size_t cell = 0; cell < estimates.size(); ++cell) {
      const std::optional<Estimate>& found = estimates[cell];
      if (!found) continue;
      Tabular::Entry& entry = tabular_.rows[places_[cell].row].entries[first + places_[cell].column];
      entry.text = written(found->value);
      if (written(found->low) != written(found->high)) entry.spread = written(found->low) + "–" + written(found->high);
      const auto [least, most] = std::ranges::minmax(rivals[places_[cell].subject]);
      entry.isBest = request_.marksBest && written(least) != written(most) &&
                     entry.text == written(metric.moreIsBetter ? most : least);
    }
    return !values.empty();
  }

  void describe() {
    std::vector<std::string> sentences;
    const bool isMean = takesMeans_ && selection_.modelCount() > 1;
    if (isMean) sentences.push_back(fmt::format("Means over {} models.", selection_.modelCount()));
    if (request_.spread != SpreadKind::none) {
      const char* ofModels = request_.spread == SpreadKind::range ? "the models" : "one standard deviation each way";
      sentences.push_back(fmt::format("Small figures span {}.", isMean ? ofModels : "the repeats"));
    }
    const auto hasBest = [](const Tabular::Row& row) {
      return std::ranges::any_of(row.entries, &Tabular::Entry::isBest);
    };
    if (std::ranges::any_of(tabular_.rows, hasBest)) sentences.emplace_back("The best is in bold.");
    tabular_.method = join(sentences, " ");
  }

  const TabularRequest& request_;
  const Vocabulary& words_;
  bool takesMeans_;
  Selection selection_;
  Tabular tabular_;
  /// The dimensions that each column of labels names, and those that the columns of a group name.
  std::vector<std::vector<std::string>> labelColumns_;
  std::vector<std::string> across_;
  /// For each cell of the selection.
  std::vector<Place> places_;
};

std::string headingOf(const Tabular::Group& group) {
  return group.unit.empty() ? group.title : group.title + " (" + group.unit + ")";
}

std::string latexRow(const std::vector<std::string>& cells) { return join(cells, " & ") + " \\\\\n"; }

/// A column with spreads is two of LaTeX's, so that its figures line up.
std::vector<int> widthsOf(const Tabular& tabular) {
  std::vector<int> widths(tabular.groups.size() * tabular.across.size(), 1);
  for (const Tabular::Row& row : tabular.rows) {
    for (std::size_t column = 0; column < widths.size(); ++column)
      widths[column] = row.entries[column].spread.empty() ? widths[column] : 2;
  }
  return widths;
}

/// Two rows: the figures' titles, and under them their units or the names across.
std::string latexHead(const Tabular& tabular, const std::vector<int>& widths) {
  const bool hasAcross = tabular.across != std::vector<std::string>{""};
  const auto spanning = [](int width, const std::string& text, bool isCentred) {
    return width == 1 && !isCentred ? latexText(text)
                                    : fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", width, latexText(text));
  };
  std::vector<std::string> upper(tabular.labelTitles.size()), lower = upper;
  std::ranges::transform(tabular.labelTitles, (hasAcross ? lower : upper).begin(), latexText);
  std::string rules;
  int column = 0, next = sizeOf(upper) + 1;
  for (const Tabular::Group& group : tabular.groups) {
    const int first = next;
    for (const std::string& name : tabular.across) {
      const std::string unit = group.unit.empty() ? "" : "(" + group.unit + ")";
      lower.push_back(spanning(widths[column], hasAcross ? name : unit, false));
      next += widths[column++];
    }
    upper.push_back(spanning(next - first, hasAcross ? headingOf(group) : group.title, hasAcross));
    rules += fmt::format("\\cmidrule({}){{{}-{}}}", &group == &tabular.groups.back() ? "l" : "lr", first, next - 1);
  }
  return latexRow(upper) + (hasAcross ? rules + "\n" : "") + latexRow(lower);
}

}  // namespace

std::string Tabular::toLatex() const {
  const std::vector<int> widths = widthsOf(*this);
  std::string text = "\\begin{tabular}{@{}" + std::string(labelTitles.size(), 'l');
  for (const int width : widths) text += width == 1 ? "r" : "r@{~}l";
  text += "@{}}\n\\toprule\n" + latexHead(*this, widths) + "\\midrule\n";
  for (const Row& row : rows) {
    std::vector<std::string> cells(row.labels.size());
    std::ranges::transform(row.labels, cells.begin(), latexText);
    if (cells.size() > 1 && !row.startsBlock && &row != rows.data()) cells[0].clear();
    for (std::size_t column = 0; column < widths.size(); ++column) {
      const Entry& entry = row.entries[column];
      cells.push_back(entry.isBest ? "\\textbf{" + entry.text + "}" : entry.text);
      if (widths[column] == 2) cells.push_back(entry.spread.empty() ? "" : "{\\scriptsize(" + entry.spread + ")}");
    }
    text += (row.startsBlock ? "\\addlinespace\n" : "") + latexRow(cells);
  }
  return text + "\\bottomrule\n\\end{tabular}\n";
}

Table Tabular::toTable() const {
  Table table{labelTitles, {}};
  for (const Group& group : groups) {
    for (const std::string& column : across)
      table.columns.push_back(headingOf(group) + (column.empty() ? "" : ", " + column));
  }
  for (const Row& row : rows) {
    std::vector<std::string>& cells = table.rows.emplace_back(row.labels);
    for (const Entry& entry : row.entries)
      cells.push_back(entry.text + (entry.spread.empty() ? "" : " (" + entry.spread + ")"));
  }
  return table;
}

Tabular tabularOf(const Sweep& sweep, const MachineResults& results, const TabularRequest& request,
                  const Vocabulary& words, std::vector<std::string>& warnings) {
  return TabularMaker(sweep, results, request, words).make(warnings);
}

}  // namespace trimlab

#include "experiments/sweep/plots.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "experiments/sweep/metrics.hpp"

namespace trimlab {
namespace {

using Rows = std::vector<const ResultRow*>;

/// Okabe and Ito's, which most colour-blind readers can tell apart. Each series has its own marker too.
constexpr std::array seriesColours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                   "#E69F00", "#56B4E9", "#000000", "#999999"};
constexpr std::array seriesMarkers{7, 5, 9, 13, 11, 6, 4, 8};

/// Nothing is substituted within single quotes. A label of a tick is a format too.
std::string gnuplotText(std::string_view text, bool isFormat = false) {
  std::string result = "'";
  for (const char letter : text)
    result.append(letter == '\'' || (isFormat && letter == '%') ? 2 : 1,
                  static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  return result + "'";
}

std::string axisLabel(const std::string& name, bool isMetric, bool isNumeric) {
  if (isMetric) return fmt::format("{} ({})", metricNamed(name).title, metricNamed(name).unit);
  if (!isNumeric) return name;
  std::string unit = "count";
  for (const Setting& setting : settingTable()) {
    if (setting.name == name && !setting.unit.empty()) unit = setting.unit;
  }
  for (const Demo& demo : demos()) {
    for (const DemoParameter& parameter : demo.parameters)
      unit = parameter.name == name && !parameter.whole ? "mm" : unit;
  }
  return fmt::format("{} ({})", name, unit);
}

/// The values that a dimension has in some rows, in the order in which they first come.
struct Dimension {
  std::string name;
  std::vector<std::string> values;
  bool isNumeric = true;

  Dimension(std::string named, const Sweep& sweep, const Rows& rows) : name(std::move(named)) {
    for (const ResultRow* row : rows) {
      const std::string& value = sweep.runs[row->run].values.at(name);
      if (indexOf(value) == sizeOf(values)) values.push_back(value);
      isNumeric = isNumeric && (value.empty() || parseNumber(value));
    }
    isNumeric = isNumeric && values.size() > 1;
  }

  int indexOf(const std::string& value) const {
    return static_cast<int>(std::find(values.begin(), values.end(), value) - values.begin());
  }
};

std::vector<Dimension> dimensionsOf(const Sweep& sweep, const Rows& rows) {
  std::vector<Dimension> dimensions{{"model", sweep, rows}};
  for (const std::string& axis : sweep.axes) dimensions.emplace_back(axis, sweep, rows);
  return dimensions;
}

struct Series {
  std::string label;
  /// x, y, and the least and the greatest y.
  std::vector<std::array<double, 4>> points;
};

struct Chart {
  PlotRequest request;
  /// Null if x is a metric.
  const Dimension* across = nullptr;
  std::vector<Series> series;

  bool hasBars() const { return across != nullptr && !across->isNumeric; }
};

Chart chartOf(const Sweep& sweep, const PlotRequest& request, const Rows& rows,
              const std::vector<Dimension>& dimensions) {
  Chart chart{request};
  for (const Dimension& dimension : dimensions) chart.across = dimension.name == request.x ? &dimension : chart.across;
  std::map<std::string, std::size_t> places;
  for (const ResultRow* row : rows) {
    const std::map<std::string, std::string>& values = sweep.runs[row->run].values;
    std::optional<double> x =
        row->figures.contains(request.x) ? std::optional(row->figures.at(request.x)) : std::nullopt;
    if (chart.across != nullptr)
      x = chart.hasBars() ? chart.across->indexOf(values.at(request.x)) : parseNumber(values.at(request.x));
    if (!x) continue;
    std::vector<std::string> parts;
    for (const Dimension& other : dimensions) {
      const bool isAlongX = &other == chart.across || (chart.across == nullptr && other.isNumeric);
      const std::string& value = values.at(other.name);
      if (!isAlongX && other.values.size() > 1 && !value.empty())
        parts.push_back(other.name == "model" ? value : other.name + "=" + value);
    }
    const std::size_t place = places.try_emplace(join(parts), places.size()).first->second;
    if (place == chart.series.size()) chart.series.push_back({join(parts), {}});
    const double y = row->figures.at(request.y);
    const bool hasSpread = request.y == "frame_ms_median";
    chart.series[place].points.push_back(
        {*x, y, hasSpread ? row->figures.at("frame_ms_low") : y, hasSpread ? row->figures.at("frame_ms_high") : y});
  }
  return chart;
}

std::string scalesOf(const Chart& chart, std::span<const Series> series) {
  Box2 box;
  for (const Series& each : series) {
    for (const auto& point : each.points) box.add({point[0], point[1]});
  }
  const auto isWide = [&](int axis) { return box.min[axis] > 0 && box.max[axis] > 30 * box.min[axis]; };
  std::string script = isWide(1) && !chart.hasBars() ? "set logscale y\n"
                                                     : fmt::format("set yrange [0:{}]\n", box.max.y > 0 ? "*" : "1");
  if (chart.across == nullptr)
    return script + (isWide(0) ? "set logscale x\n" : fmt::format("set xrange [0:{}]\n", 1.05 * box.max.x + 1));
  std::vector<std::string> ticks;
  std::size_t letters = 0;
  for (const std::string& value : chart.across->values) {
    if (chart.hasBars() || !value.empty())
      ticks.push_back(
          fmt::format("{} {}", gnuplotText(value, true), chart.hasBars() ? std::to_string(ticks.size()) : value));
    letters = std::max(letters, value.size() + 2);
  }
  if (chart.hasBars() || ticks.size() <= 10)
    script += fmt::format("set xtics ({}){}\n", join(ticks), letters * ticks.size() > 70 ? " rotate by 35 right" : "");
  if (chart.hasBars()) return script + fmt::format("set xrange [-0.6:{}]\n", sizeOf(ticks) - 0.4);
  if (box.min.x > 0 && box.max.x >= 8 * box.min.x)
    return script + fmt::format("set logscale x\nset xrange [{}:{}]\n", box.min.x / 1.15, box.max.x * 1.15);
  const double margin = box.size().x > 0 ? 0.04 * box.size().x : 1;
  return script + fmt::format("set xrange [{}:{}]\n", box.min.x - margin, box.max.x + margin);
}

std::string scriptOf(const Chart& chart, std::span<Series> series, const std::string& name) {
  std::string script =
      "set encoding utf8\nset border 3\nset tics nomirror out\nset grid ytics lc '#dddddd' lt 1\nset style fill solid "
      "noborder\n"
      "set key above Left reverse maxcols 2\nset format y '%g'\n";
  script += fmt::format("set xlabel {}\nset ylabel {}\n",
                        gnuplotText(axisLabel(chart.request.x, chart.across == nullptr, !chart.hasBars())),
                        gnuplotText(axisLabel(chart.request.y, true, true)));
  script += scalesOf(chart, series);
  std::vector<std::string> parts;
  const double width = 0.8 / sizeOf(series);
  for (int i = 0; i < sizeOf(series); ++i) {
    std::sort(series[i].points.begin(), series[i].points.end());
    script += fmt::format("$series{} << END\n", i);
    for (const auto& [x, y, low, high] : series[i].points)
      script += fmt::format("{:.6g} {:.6g} {:.6g} {:.6g}\n", x + (chart.hasBars() ? (i + 0.5) * width - 0.4 : 0), y,
                            low, high);
    script += "END\n";
    const std::string style =
        chart.hasBars() ? fmt::format("1:2:({:.4f}) with boxes", 0.9 * width)
                        : fmt::format("1:2 with linespoints lw 2 ps 0.8 pt {} dt {}", seriesMarkers[i], 1 + i / 4);
    parts.push_back(
        fmt::format("$series{} using {} lc '{}' title {}", i, style, seriesColours[i], gnuplotText(series[i].label)));
    // Error bars would blank out the markers under them.
    if (chart.request.y == "frame_ms_median")
      parts.push_back(fmt::format("$series{} using 1:3:(0):($4-$3) with vectors nohead lc '{}' notitle", i,
                                  chart.hasBars() ? "#333333" : seriesColours[i]));
  }
  const int height = 380 + 18 * sizeOf(series);
  return script +
         fmt::format(
             "set terminal svg size 680,{1} font 'sans-serif,14' noenhanced background 'white'\nset output "
             "'{0}.svg'\nplot {2}\n"
             "set terminal pdfcairo size 5in,{3:.2f}in font 'sans,10' noenhanced\nset output '{0}.pdf'\nreplot\n",
             name, height, join(parts, ", \\\n     "), height * 5.0 / 680);
}

std::vector<PlotRequest> usualPlots(const Sweep& sweep, const MachineResults& results) {
  Rows rows;
  for (const ResultRow& row : results.rows) rows.push_back(&row);
  const std::vector<Dimension> dimensions = dimensionsOf(sweep, rows);
  const auto rank = [](const Dimension& each) {
    return std::tuple(each.isNumeric, each.name != "model" && each.values.size() > 1, each.values.size());
  };
  const std::string x = std::max_element(dimensions.begin(), dimensions.end(), [&](const auto& a, const auto& b) {
                          return rank(a) < rank(b);
                        })->name;
  std::vector<PlotRequest> requests;
  for (const char* y : {"frame_ms_median", "trim_bytes", "wrong_pixels", "psnr_db"}) {
    if (std::any_of(rows.begin(), rows.end(),
                    [&](const ResultRow* row) { return row->figures.contains(y) && row->figures.at(y) > 0; }))
      requests.push_back({"", x, y, {}});
  }
  return requests;
}

}  // namespace

std::vector<Plot> makePlots(const Sweep& sweep, const MachineResults& results, const std::string& namePrefix) {
  constexpr std::size_t mostParts = 12;
  std::vector<Plot> plots;
  for (const PlotRequest& request : sweep.plots.empty() ? usualPlots(sweep, results) : sweep.plots) {
    Rows rows;
    for (const ResultRow& row : results.rows) {
      if (sweep.runs[row.run].matches(request.where) && row.figures.contains(request.y)) rows.push_back(&row);
    }
    const std::vector<Dimension> dimensions = dimensionsOf(sweep, rows);
    Chart chart = chartOf(sweep, request, rows, dimensions);
    const std::size_t parts = (chart.series.size() + seriesColours.size() - 1) / seriesColours.size();
    for (std::size_t part = 0; part < std::min(parts, mostParts); ++part) {
      const std::size_t first = part * chart.series.size() / parts, last = (part + 1) * chart.series.size() / parts;
      const std::string name = fmt::format("{}{}", namePrefix, plots.size() + 1);
      std::string title =
          request.title.empty() ? fmt::format("{} against {}", metricNamed(request.y).title, request.x) : request.title;
      if (parts > 1) title += fmt::format(" ({} of {})", part + 1, parts);
      plots.push_back({name, title, scriptOf(chart, std::span(chart.series).subspan(first, last - first), name)});
    }
  }
  return plots;
}

bool drawPlot(const Plot& plot, const std::filesystem::path& folder) {
  std::string program = "gnuplot", plainSettings = "--default-settings", script = plot.name + ".gp";
  writeFile(folder / script, plot.script);
  const std::array<char*, 4> arguments{program.data(), plainSettings.data(), script.data(), nullptr};
  // The script is in UTF-8, which gnuplot 6 complains of in any other locale.
  std::string locale = "LC_ALL=C.UTF-8";
  std::vector<char*> environment{locale.data()};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("LC_ALL=")) environment.push_back(*entry);
  }
  environment.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  int status = -1;
  if (posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environment.data()) == 0)
    waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&actions);
  std::error_code ignored;
  for (const char* extension : {".svg", ".pdf"}) {
    if (status != 0) std::filesystem::remove(folder / (plot.name + extension), ignored);
  }
  return status == 0;
}

}  // namespace trimlab

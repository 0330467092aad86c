#include "experiments/figures/gnuplot.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "experiments/figures/layout.hpp"

namespace trimlab {
namespace {

/// Shapes that differ in print without colour.
constexpr std::array markers{7, 5, 9, 11, 15, 3, 6, 13, 4, 8, 12, 1};

/// Nothing is substituted within single quotes. A label of a tick is a format too.
std::string gnuplotText(std::string_view text, bool isFormat = false) {
  std::string result = "'";
  for (const char letter : text)
    result.append(letter == '\'' || (isFormat && letter == '%') ? 2 : 1,
                  static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  return result + "'";
}

std::string marginsFor(const Box2& box, const glm::dvec2& size) {
  return fmt::format("set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at screen {:.4f}\n",
                     box.min.x / size.x, box.max.x / size.x, box.min.y / size.y, box.max.y / size.y);
}

std::string commandsFor(char axis, const Scale& scale, bool hasTexts, bool slants) {
  std::vector<std::string> ticks;
  ticks.reserve(scale.ticks.size());
  for (const Scale::Tick& tick : scale.ticks)
    ticks.push_back(fmt::format("{} {:.9g}", gnuplotText(hasTexts ? tick.text : "", true), tick.place));
  const char* manner =
      axis == 'y' ? "offset 0.5,0" : (slants ? "rotate by 35 right offset 0,0.2" : "norotate center offset 0,0.3");
  return fmt::format("unset logscale {0}\nset {0}range [{1:.9g}:{2:.9g}]\n{3}", axis, scale.least, scale.most,
                     scale.isLogarithmic ? fmt::format("set logscale {}\n", axis) : "") +
         (ticks.empty() ? fmt::format("unset {}tics\n", axis)
                        : fmt::format("set {}tics nomirror out scale 0.5 {} ({})\n", axis, manner, join(ticks)));
}

std::string barStyleOf(const SeriesLook& look) {
  constexpr std::array fills{"solid 1",   "solid 0.45", "pattern 4", "solid 0.15",
                             "pattern 1", "solid 0.7",  "pattern 5", "empty"};
  return fmt::format("with boxes fill {} border lw 0.7", fills.at(look.variation % fills.size()));
}

std::string lineStyleOf(const SeriesLook& look) {
  return fmt::format("with {} lw 1.4 dt {} lc '{}'",
                     look.isLevel ? "lines"
                                  : fmt::format("linespoints ps markerSize pt {}",
                                                markers.at((look.style + look.variation) % markers.size())),
                     1 + look.variation % 5, look.colour);
}

class ScriptWriter {
 public:
  explicit ScriptWriter(const Chart& chart) : chart_(chart), layout_(chart) {}

  std::string write() && {
    for (int panel = 0; panel < sizeOf(chart_.panels); ++panel) addPanel(panel);
    if (layout_.keyRows() > 0) addKey();
    constexpr double svgDotsPerInch = 135;
    const glm::ivec2 dots(layout_.size() * svgDotsPerInch);
    const auto drawnAs = [&](const char* extension) {
      return fmt::format("set output '{}.{}'\nset multiplot\n{}unset multiplot\n", chart_.name, extension, drawing_);
    };
    return "set encoding utf8\n" + data_ +
           fmt::format(
               "\nset terminal svg size {},{} font 'sans-serif,15' noenhanced background 'white' linewidth "
               "1.3\nmarkerSize = 0.75\n",
               dots.x, dots.y) +
           drawnAs("svg") +
           fmt::format(
               "\nset terminal pdfcairo size {:.3f}in,{:.3f}in font 'Helvetica,12' noenhanced linewidth 1\nmarkerSize "
               "= 0.52\n",
               layout_.size().x, layout_.size().y) +
           drawnAs("pdf");
  }

 private:
  /// Returns the name of the block.
  std::string addData(const std::string& comment, const std::string& lines) {
    std::string name = fmt::format("$data{}", ++blocks_);
    data_ += fmt::format("{} << END\n# {}\n{}END\n", name, gnuplotText(comment), lines);
    return name;
  }

  /// The bars of one category stand side by side round its place.
  static std::vector<Series> withBarsSpread(std::vector<Series> all, double& width) {
    std::map<double, std::vector<ChartPoint*>> categories;
    std::size_t most = 1;
    for (Series& series : all) {
      for (ChartPoint& point : series.points) {
        categories[point.x.value].push_back(&point);
        most = std::max(most, categories[point.x.value].size());
      }
    }
    width = 0.8 / static_cast<double>(most);
    for (const auto& [place, points] : categories) {
      for (int i = 0; i < sizeOf(points); ++i) {
        const double x = place + (i + 0.5 - sizeOf(points) / 2.0) * width;
        points[i]->x = {x, x, x};
      }
    }
    return all;
  }

  void addText(const std::string& text, const glm::dvec2& inches, const std::string& manner = "") {
    drawing_ += fmt::format("set label {} at screen {:.4f},{:.4f} center {}\n", gnuplotText(text),
                            inches.x / layout_.size().x, inches.y / layout_.size().y, manner);
  }

  void addFrame(int index) {
    const Panel& panel = chart_.panels[index];
    const Scale &x = chart_.xScales[panel.x], &y = chart_.yScales[panel.y];
    const Box2 box = layout_.boxOf(index);
    drawing_ +=
        "unset label\nunset key\nset border 3 back lw 0.8\nset clip two\nset grid ytics lc '#e4e4e4' lt 1 lw 0.6\n" +
        marginsFor(box, layout_.size()) + commandsFor('x', x, true, layout_.slants(x)) +
        commandsFor('y', y, layout_.namesY(index), false);
    if (layout_.namesX(index)) addText(x.label, layout_.xLabelOf(index));
    if (layout_.namesY(index)) addText(y.label, layout_.yLabelOf(index), "rotate by 90");
    if (!panel.title.empty()) addText(panel.title, layout_.titleOf(index));
    for (const auto& [centre, point] : layout_.notesOf(index))
      addText(point->note, centre, "front tc '" + point->colour + "'");
  }

  void addPanel(int index) {
    addFrame(index);
    const Panel& panel = chart_.panels[index];
    const Scale &xScale = chart_.xScales[panel.x], &yScale = chart_.yScales[panel.y];
    // What comes later is drawn over what comes before.
    std::vector<std::string> below{"NaN"}, marks, above;
    std::string front;
    for (const glm::dvec2& point : panel.front) front += fmt::format("{:.6g} {:.6g}\n", point.x, point.y);
    if (!front.empty())
      below.push_back(addData("the best trade-offs", front) +
                      " with linespoints lw 7 pt 7 ps 2.3*markerSize lc '#d9d9d9'");
    double width = 0;
    for (const Series& series : xScale.hasCategories ? withBarsSpread(panel.series, width) : panel.series) {
      const SeriesLook& look = chart_.looks[series.look];
      std::string lines;
      for (const auto& [x, y, note, colour] : series.points) {
        lines +=
            fmt::format("{:.6g} {:.6g} {:.6g} {:.6g} {:.6g} {:.6g} 0x{}\n", x.value, y.value,
                        std::max(x.low, xScale.least), x.high, std::max(y.low, yScale.least), y.high, colour.substr(1));
      }
      const std::string block = addData(look.label + ": x, y, their spreads, colour", lines);
      if (xScale.hasCategories) {
        marks.push_back(
            fmt::format("{} using 1:2:({:.4f}):7 {} lc rgb variable", block, 0.88 * width, barStyleOf(look)));
        above.push_back(block + " using 1:5:(0):($6-$5) with vectors nohead lw 0.9 lc '#222222'");
        continue;
      }
      marks.push_back(block + " using 1:2 " + lineStyleOf(look));
      const std::string pale = "with vectors nohead lw 0.8 lc '#80" + look.colour.substr(1) + "'";
      below.push_back(fmt::format("{0} using 1:5:(0):($6-$5) {1}, {0} using 3:2:($4-$3):(0) {1}", block, pale));
    }
    below.insert(below.end(), marks.begin(), marks.end());
    below.insert(below.end(), above.begin(), above.end());
    drawing_ += "plot " + join(below, ", \\\n     ") + "\n";
  }

  /// The key is a plot of its own, so that it can be as wide as all panels.
  void addKey() {
    const glm::dvec2& size = layout_.size();
    drawing_ += "unset label\nunset border\nunset tics\nunset grid\nunset logscale\n" +
                marginsFor({{0, 0}, {size.x, size.y}}, size) +
                fmt::format("set key at screen 0.5,1 center top vertical maxrows {} Left reverse samplen 2.5 width 1\n",
                            layout_.keyRows());
    std::vector<std::string> entries{"NaN notitle"};
    for (const SeriesLook& look : chart_.looks) {
      const std::string style =
          chart_.xScales[0].hasCategories ? barStyleOf(look) + " lc '" + look.colour + "'" : lineStyleOf(look);
      if (!look.label.empty()) entries.push_back(fmt::format("keyentry {} title {}", style, gnuplotText(look.label)));
    }
    drawing_ += "plot [0:1][0:1] " + join(entries, ", \\\n     ") + "\n";
  }

  const Chart& chart_;
  Layout layout_;
  int blocks_ = 0;
  std::string data_;
  std::string drawing_;
};

}  // namespace

std::string gnuplotScriptOf(const Chart& chart) { return ScriptWriter(chart).write(); }

bool drawChart(const Chart& chart, const std::filesystem::path& folder) {
  std::string program = "gnuplot", plainSettings = "--default-settings", script = chart.name + ".gp";
  writeFile(folder / script, gnuplotScriptOf(chart));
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
    if (status != 0) std::filesystem::remove(folder / (chart.name + extension), ignored);
  }
  return status == 0;
}

}  // namespace trimlab

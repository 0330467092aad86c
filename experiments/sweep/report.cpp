#include "experiments/sweep/report.hpp"

#include <fmt/format.h>
#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "experiments/figures/gnuplot.hpp"
#include "experiments/figures/layout.hpp"
#include "experiments/figures/tabular.hpp"
#include "experiments/page.hpp"

namespace trimlab {
namespace {

/// The first `labels` columns are text, set to the left. If the table is that of a tabular, its best entries are
/// marked.
PageObject pageTable(const Table& table, std::size_t labels, const Tabular* source = nullptr) {
  const auto cellsIn = [&](const std::vector<std::string>& texts, const Tabular::Row* row) {
    PageList cells;
    for (const std::string& text : texts) {
      const bool isLabel = cells.size() < labels;
      const bool isBest = !isLabel && row != nullptr && row->entries[cells.size() - labels].isBest;
      cells.emplace_back(PageObject{{"text", text}, {"kind", isLabel ? "label" : (isBest ? "best" : "number")}});
    }
    return PageObject{{"fields", cells}};
  };
  PageList rows;
  for (const std::vector<std::string>& row : table.rows)
    rows.emplace_back(cellsIn(row, source != nullptr ? &source->rows[rows.size()] : nullptr));
  return {{"head", cellsIn(table.columns, nullptr)}, {"rows", rows}};
}

PageList pagePictures(const Sweep& sweep, const MachineResults& results) {
  constexpr std::size_t mostPictures = 60;
  PageList pictures;
  for (const ResultRow& row : results.rows) {
    std::error_code ignored;
    if (pictures.size() == mostPictures || row.figures.empty() || !std::filesystem::exists(row.picture, ignored))
      continue;
    pictures.emplace_back(PageObject{{"label", sweep.labelOf(sweep.runs[row.run])},
                                     {"source", dataUri("image/png", readFile(row.picture))}});
  }
  return pictures;
}

/// Writes the plots and the tabulars of one machine's results, and a document that shows them as a paper would.
class FigureWriter {
 public:
  /// The prefix goes before the name of each file.
  FigureWriter(const Sweep& sweep, const MachineResults& results, std::filesystem::path folder, std::string prefix,
               std::vector<std::string>& warnings)
      : sweep_(sweep),
        results_(results),
        words_(sweep),
        folder_(std::move(folder)),
        prefix_(std::move(prefix)),
        warnings_(warnings) {}

  PageList writePlots() {
    PageList shown;
    int number = 0;
    for (PlotRequest request : sweep_.plots.empty() ? usualPlots(sweep_, results_) : sweep_.plots) {
      request.name = prefix_ + fileNameOf(request, ++number);
      const Chart chart = chartOf(sweep_, results_, request, words_, warnings_);
      if (chart.panels.empty()) continue;
      const std::string path = folder_ / "plots" / chart.name;
      if (!drawChart(chart, folder_ / "plots")) {
        warnings_.push_back(fmt::format("gnuplot is missing, or could not draw {}.gp", path));
        continue;
      }
      constexpr double columnInches = 3.5;
      const bool isWide = Layout(chart).size().x > columnInches;
      floats_ += fmt::format(
          "\\begin{{figure{0}}}[p]\n\\centering\n\\includegraphics{{plots/{1}.pdf}}\n{2}\\end{{figure{0}}}\n\n",
          isWide ? "*" : "", chart.name, captionOf(chart.title, chart.method));
      shown.emplace_back(PageObject{{"label", chart.title},
                                    {"name", chart.name},
                                    {"method", chart.method},
                                    {"isLarge", chart.columns > 1},
                                    {"source", dataUri("image/svg+xml", readFile(path + ".svg"))}});
    }
    return shown;
  }

  PageList writeTabulars() {
    PageList shown;
    int number = 0;
    for (TabularRequest request : sweep_.tabulars) {
      request.name = prefix_ + fileNameOf(request, ++number);
      const Tabular tabular = tabularOf(sweep_, results_, request, words_, warnings_);
      if (tabular.rows.empty()) continue;
      makeFolder(folder_ / "tables");
      writeFile(folder_ / "tables" / (tabular.name + ".tex"), tabular.toLatex());
      floats_ += fmt::format(
          "\\begin{{table*}}[p]\n\\centering\\footnotesize\n{}\\smallskip\n\\input{{tables/"
          "{}.tex}}\n\\end{{table*}}\n\n",
          captionOf(tabular.title, tabular.method), tabular.name);
      PageObject page = pageTable(tabular.toTable(), tabular.labelTitles.size(), &tabular);
      page.insert({{"label", tabular.title.empty() ? tabular.name : tabular.title},
                   {"name", tabular.name},
                   {"method", tabular.method}});
      shown.emplace_back(page);
    }
    return shown;
  }

  void writeDocument() const {
    if (floats_.empty()) return;
    writeFile(folder_ / (prefix_ + "figures.tex"),
              "\\documentclass[twocolumn]{article}\n\\usepackage[textwidth=7in,textheight=9.5in]{geometry}\n"
              "\\usepackage[T1]{fontenc}\n\\usepackage{booktabs,graphicx,times}\n\\extrafloats{500}\n\\pagestyle{empty}"
              "\n\\begin{document}\n\n" +
                  floats_ + "\\end{document}\n");
  }

 private:
  static std::string captionOf(const std::string& title, const std::string& method) {
    const std::string stop = title.empty() ? "" : (title.ends_with('.') ? " " : ". ");
    return "\\caption{" + latexText(title + stop + method) + "}\n";
  }

  const Sweep& sweep_;
  const MachineResults& results_;
  Vocabulary words_;
  std::filesystem::path folder_;
  std::string prefix_;
  std::vector<std::string>& warnings_;
  std::string floats_;
};

PageObject machineSection(const SweepResults& all, const MachineResults& results, const std::filesystem::path& folder,
                          std::vector<std::string>& warnings) {
  const Machine& machine = results.machine;
  const std::string number =
      all.machines.size() > 1 ? fmt::format("machine{}-", &results - all.machines.data() + 1) : "";
  const Table summary = all.summary(results), reproductions = all.reproductions(results);
  writeFile(folder / (number + "results.tex"), summary.toLatex());
  if (!reproductions.rows.empty()) writeFile(folder / (number + "published.tex"), reproductions.toLatex());
  FigureWriter figures(all.sweep, results, folder, number, warnings);
  const PageList plots = figures.writePlots(), tabulars = figures.writeTabulars();
  figures.writeDocument();
  const PageList pictures = pagePictures(all.sweep, results);
  return {{"machine", fmt::format("{}; {}; OpenGL {}; trimlab {}, build {}", machine.cpu, machine.gpu, machine.driver,
                                  machine.version, machine.build)},
          {"published", reproductions.rows.empty() ? PageData(false) : pageTable(reproductions, 1)},
          {"summary", pageTable(summary, 1 + all.sweep.axes.size())},
          {"plots", plots},
          {"tabulars", tabulars},
          {"pictures", pictures},
          {"hasPictures", !pictures.empty()}};
}

}  // namespace

std::vector<std::string> writeSweepReport(const SweepResults& results, const std::filesystem::path& folder) {
  makeFolder(folder / "plots");
  writeFile(folder / "results.csv", results.table().toCsv());
  std::vector<std::string> warnings;
  const std::string ofOldMeasure = results.sweep.measure >= measureVersion
                                       ? ""
                                       : "these results were measured by an earlier rule, which misses some errors: do "
                                         "not set their pixel counts, PSNR "
                                         "or SSIM beside new ones";
  if (!ofOldMeasure.empty()) warnings.push_back(ofOldMeasure);
  PageList machines;
  for (const MachineResults& machine : results.machines)
    machines.emplace_back(machineSection(results, machine, folder, warnings));
  writeFile(folder / "report.html",
            fillTemplate("sweep.html",
                         PageObject{{"title", results.sweep.title},
                                    {"note", results.sweep.note},
                                    {"caution", ofOldMeasure.empty() ? PageData(false) : PageData(ofOldMeasure)},
                                    {"repeats", std::to_string(results.sweep.repeats)},
                                    {"problems", PageList(results.problems.begin(), results.problems.end())},
                                    {"several", machines.size() > 1},
                                    {"machines", machines}}));
  return warnings;
}

}  // namespace trimlab

#include "experiments/sweep/report.hpp"

#include <fmt/format.h>
#include "core/io/file.hpp"
#include "experiments/page.hpp"
#include "experiments/sweep/plots.hpp"

namespace trimlab {
namespace {

/// The first `labels` columns are text, set to the left.
PageObject pageTable(const Table& table, std::size_t labels) {
  const auto cellsIn = [&](const std::vector<std::string>& texts) {
    PageList cells;
    for (const std::string& text : texts)
      cells.emplace_back(PageObject{{"text", text}, {"kind", cells.size() < labels ? "label" : "number"}});
    return PageObject{{"fields", cells}};
  };
  PageList rows;
  for (const std::vector<std::string>& row : table.rows) rows.emplace_back(cellsIn(row));
  return {{"head", cellsIn(table.columns)}, {"rows", rows}};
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

PageObject machineSection(const SweepResults& all, const MachineResults& results, const std::filesystem::path& folder,
                          std::vector<std::string>& warnings) {
  const Machine& machine = results.machine;
  const std::string number =
      all.machines.size() > 1 ? fmt::format("machine{}-", &results - all.machines.data() + 1) : "";
  const Table summary = all.summary(results), reproductions = all.reproductions(results);
  writeFile(folder / (number + "results.tex"), summary.toLatex());
  if (!reproductions.rows.empty()) writeFile(folder / (number + "published.tex"), reproductions.toLatex());
  PageList plots;
  for (const Plot& plot : makePlots(all.sweep, results, number + "plot")) {
    const std::string path = folder / "plots" / plot.name;
    if (drawPlot(plot, folder / "plots")) {
      plots.emplace_back(PageObject{
          {"label", plot.title}, {"name", plot.name}, {"source", dataUri("image/svg+xml", readFile(path + ".svg"))}});
    } else {
      warnings.push_back(fmt::format("gnuplot is missing, or could not draw {}.gp", path));
    }
  }
  const PageList pictures = pagePictures(all.sweep, results);
  return {{"machine", fmt::format("{}; {}; OpenGL {}; trimlab {}, build {}", machine.cpu, machine.gpu, machine.driver,
                                  machine.version, machine.build)},
          {"published", reproductions.rows.empty() ? PageData(false) : pageTable(reproductions, 1)},
          {"summary", pageTable(summary, 1 + all.sweep.axes.size())},
          {"plots", plots},
          {"pictures", pictures},
          {"hasPictures", !pictures.empty()}};
}

}  // namespace

std::vector<std::string> writeSweepReport(const SweepResults& results, const std::filesystem::path& folder) {
  makeFolder(folder / "plots");
  writeFile(folder / "results.csv", results.table().toCsv());
  std::vector<std::string> warnings;
  PageList machines;
  for (const MachineResults& machine : results.machines)
    machines.emplace_back(machineSection(results, machine, folder, warnings));
  writeFile(
      folder / "report.html",
      fillTemplate("sweep.html", PageObject{{"title", results.sweep.title},
                                            {"note", results.sweep.note},
                                            {"repeats", std::to_string(results.sweep.repeats)},
                                            {"problems", PageList(results.problems.begin(), results.problems.end())},
                                            {"several", machines.size() > 1},
                                            {"machines", machines}}));
  return warnings;
}

}  // namespace trimlab

#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy/error_map.hpp"
#include "experiments/compare.hpp"
#include "experiments/page.hpp"

namespace trimlab {
namespace {

constexpr std::array shownFigures{
    "frame_ms_median", "trim_bytes",    "trim_allocated_bytes", "build_ms",       "rebuild_ms", "triangles",
    "error_px_max",    "error_px_p999", "wrong_pixels",         "shifted_pixels", "psnr_db",    "ssim"};

std::string readableFigure(const Figures& figures, const Metric& metric) {
  if (!figures.contains(metric.name)) return "";
  const double value = figures.at(metric.name);
  if (metric.unit == "bytes") return readableBytes(value);
  if (metric.unit.empty()) return fmt::format("{:.{}f}", value, metric.name == "ssim" ? 4 : 0);
  return fmt::format("{:.{}f} {}", value, metric.unit == "dB" ? 1 : 2, metric.unit);
}

/// The rows of one view's table.
PageList summaryRows(const Comparison& comparison, int view) {
  std::vector<Figures> ofVariants;
  Figures greatest;
  for (const ComparedVariant& result : comparison.variants) {
    ofVariants.push_back(result.failure.empty() ? result.views[view].trial.figures() : Figures());
    for (const auto& [name, value] : ofVariants.back()) greatest[name] = std::max(greatest[name], value);
  }
  PageList rows;
  for (const ComparedVariant& result : comparison.variants) {
    Figures& figures = ofVariants[rows.size()];
    PageList cells;
    for (const std::string name : shownFigures) {
      PageObject cell{{"text", readableFigure(figures, metricNamed(name))}};
      cell["percent"] = fmt::format("{:.0f}", 100 * figures[name] / (greatest[name] + 1e-9));
      if (name == "frame_ms_median" && comparison.plan.repeats > 1)
        cell["spread"] = fmt::format("{:.2f} to {:.2f}", figures["frame_ms_low"], figures["frame_ms_high"]);
      cells.emplace_back(cell);
    }
    rows.emplace_back(PageObject{{"label", comparison.labelOf(result)},
                                 {"failed", !result.failure.empty()},
                                 {"cause", result.failure},
                                 {"fields", cells}});
  }
  return rows;
}

/// A variant that is wrong over whole areas would decide this alone, so each has the same say in total.
glm::ivec2 mostDisputed(const Comparison& comparison, int view, const glm::ivec2& window) {
  std::vector<int> weights(comparison.references[view].pixelCount());
  for (const ComparedVariant& result : comparison.variants) {
    if (!result.failure.empty() || result.views[view].picture.size != comparison.references[view].size) continue;
    const std::vector<PixelVerdict>& verdicts = result.views[view].verdicts;
    const auto disputed = sizeOf(verdicts) - std::ranges::count(verdicts, PixelVerdict::same);
    const int weight = 1 + static_cast<int>(1'000'000 / (disputed + 100));
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] += weight * static_cast<int>(verdicts[i]);
  }
  return heaviestWindow(weights, comparison.references[view].size, window);
}

PageData viewSection(const Comparison& comparison, int view) {
  const Picture& reference = comparison.references[view];
  const glm::ivec2 window = glm::min(reference.size, glm::ivec2(48, 27));
  const glm::ivec2 corner = mostDisputed(comparison, view, window);
  const auto card = [&](const std::string& label, const std::string& caption, const Picture& picture,
                        const Picture& errors) {
    // Through the library, the size can be an axis.
    const glm::ivec2 ownCorner = corner * picture.size / reference.size;
    const glm::ivec2 ownWindow = glm::max(window * picture.size / reference.size, 1);
    return PageObject{{"label", label},
                      {"caption", caption},
                      {"picture", dataUri(picture)},
                      {"errors", dataUri(errors)},
                      {"pictureCrop", dataUri(crop(picture, ownCorner, ownWindow))},
                      {"errorsCrop", dataUri(crop(errors, ownCorner, ownWindow))}};
  };
  std::vector<PageObject> cards(comparison.variants.size());
  forEachInParallel(sizeOf(cards), [&](int index) {
    const ComparedVariant& result = comparison.variants[index];
    if (!result.failure.empty()) return;
    const ComparedView& drawn = result.views[view];
    const Figures& facts = drawn.trial.facts;
    cards[index] = card(comparison.labelOf(result),
                        fmt::format("{} wrong, at most {:.2f} px, {:.1f} dB", facts.at("wrong_pixels"),
                                    facts.at("error_px_max"), facts.at("psnr_db")),
                        drawn.picture, errorMap(drawn.picture, drawn.verdicts));
  });
  PageList list{card("reference", "64 rays a pixel", reference,
                     errorMap(reference, std::vector<PixelVerdict>(reference.pixelCount())))};
  std::copy_if(cards.begin(), cards.end(), std::back_inserter(list),
               [](const PageObject& made) { return !made.empty(); });
  const glm::dvec2 place = 100.0 * glm::dvec2(corner) / glm::dvec2(reference.size);
  const glm::dvec2 extent = 100.0 * glm::dvec2(window) / glm::dvec2(reference.size);
  return PageObject{{"zoom", fmt::format("{}", comparison.settingsIn(view, comparison.plan.base).zoom)},
                    {"rows", summaryRows(comparison, view)},
                    {"marker", fmt::format("left:{:.2f}%;bottom:{:.2f}%;width:{:.2f}%;height:{:.2f}%", place.x, place.y,
                                           extent.x, extent.y)},
                    {"cards", list}};
}

}  // namespace

std::string comparisonReport(const Comparison& comparison, const std::string& modelName) {
  const Settings& base = comparison.plan.base;
  PageData page;
  page.set("model", modelName);
  page.set("faces", std::to_string(comparison.faces));
  page.set("size", fmt::format("{} × {}", base.size.x, base.size.y));
  page.set("frames", std::to_string(std::max(base.frames, 1)));
  page.set("motion", base.motion);
  page.set("renderer", comparison.renderer);
  page.set("flags", join(flagsFor(base), " "));
  page.set("repeats", std::to_string(comparison.plan.repeats));
  PageList titles;
  for (const char* name : shownFigures) titles.emplace_back(metricNamed(name).title);
  page.set("titles", titles);
  PageList views;
  for (int view = 0; view < sizeOf(comparison.references); ++view) views.push_back(viewSection(comparison, view));
  page.set("views", views);
  return fillTemplate("compare.html", page);
}

std::string writeComparison(const Comparison& comparison, const std::string& model,
                            const std::filesystem::path& folder) {
  writeFile(folder / "results.csv", comparison.results().toCsv());
  writeFile(folder / "report.html", comparisonReport(comparison, std::filesystem::path(model).filename()));
  return comparison.summary().toText();
}

}  // namespace trimlab

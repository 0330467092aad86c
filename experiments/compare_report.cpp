#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "experiments/compare.hpp"
#include "experiments/page.hpp"
#include "gl/context.hpp"

namespace trimlab {
namespace {

/// One figure of the summary, and how to write it.
struct Column {
  const char* title;
  std::function<double(const ComparedVariant&)> value;
  std::string (*written)(double);
};

std::string milliseconds(double value) { return fmt::format("{:.2f} ms", value); }
std::string whole(double value) { return fmt::format("{:.0f}", value); }

void addSummary(const Comparison& comparison, PageData& page) {
  using Result = const ComparedVariant&;
  const std::vector<Column> columns{
      {"Frame", [](Result r) { return r.measurement.frameMilliseconds.median; }, milliseconds},
      {"Trim data", [](Result r) { return r.measurement.trimBytes; }, readableBytes},
      {"Build", [](Result r) { return r.buildMilliseconds; }, milliseconds},
      {"Rebuild after an edit", [](Result r) { return r.rebuildMilliseconds; }, milliseconds},
      {"Triangles", [](Result r) { return r.measurement.triangles; }, whole},
      {"PSNR", [](Result r) { return r.quality().psnr; }, [](double value) { return fmt::format("{:.1f} dB", value); }},
      {"SSIM", [](Result r) { return r.quality().ssim; }, [](double value) { return fmt::format("{:.4f}", value); }},
      {"Shifted pixels", [](Result r) { return r.count(PixelVerdict::shifted); }, whole},
      {"Wrong pixels", [](Result r) { return r.count(PixelVerdict::wrong); }, whole}};
  PageList titles, rows;
  for (const Column& column : columns) titles.emplace_back(column.title);
  for (Result result : comparison.variants) {
    PageList cells;
    for (const Column& column : columns) {
      double most = 1e-9;
      for (Result other : comparison.variants) most = std::max(most, column.value(other));
      cells.emplace_back(PageObject{{"text", column.written(column.value(result))},
                                    {"percent", whole(100 * column.value(result) / most)}});
    }
    rows.emplace_back(PageObject{{"label", comparison.labelOf(result)},
                                 {"failed", !result.failure.empty()},
                                 {"cause", result.failure},
                                 {"fields", cells}});
  }
  page.set("titles", titles);
  page.set("rows", rows);
}

/// A variant that is wrong over whole areas would decide this alone, so each has the same say in total.
glm::ivec2 mostDisputed(const Comparison& comparison, int view, const glm::ivec2& window) {
  std::vector<int> weights(comparison.references[view].pixelCount());
  for (const ComparedVariant& result : comparison.variants) {
    if (!result.failure.empty()) continue;
    const std::vector<PixelVerdict>& verdicts = result.views[view].verdicts;
    const auto disputed = sizeOf(verdicts) - result.views[view].count(PixelVerdict::same);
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
    return PageObject{{"label", label},
                      {"caption", caption},
                      {"picture", dataUri(picture)},
                      {"errors", dataUri(errors)},
                      {"pictureCrop", dataUri(crop(picture, corner, window))},
                      {"errorsCrop", dataUri(crop(errors, corner, window))}};
  };
  std::vector<PageObject> cards(comparison.variants.size());
  forEachInParallel(sizeOf(cards), [&](int index) {
    const ComparedVariant& result = comparison.variants[index];
    if (!result.failure.empty()) return;
    const ComparedView& drawn = result.views[view];
    cards[index] = card(comparison.labelOf(result),
                        fmt::format("{} wrong, {} shifted, {:.1f} dB", drawn.count(PixelVerdict::wrong),
                                    drawn.count(PixelVerdict::shifted), drawn.quality.psnr),
                        drawn.picture, errorMap(reference, drawn.verdicts));
  });
  PageList list{
      card("reference", "ray cast", reference, errorMap(reference, std::vector<PixelVerdict>(reference.pixelCount())))};
  std::copy_if(cards.begin(), cards.end(), std::back_inserter(list),
               [](const PageObject& made) { return !made.empty(); });
  const glm::dvec2 place = 100.0 * glm::dvec2(corner) / glm::dvec2(reference.size);
  const glm::dvec2 extent = 100.0 * glm::dvec2(window) / glm::dvec2(reference.size);
  return PageObject{{"zoom", fmt::format("{}", comparison.plan.zooms[view])},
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
  page.set("renderer", glRendererName());
  page.set("flags", join(flagsFor(base), " "));
  addSummary(comparison, page);
  PageList views;
  for (int view = 0; view < sizeOf(comparison.references); ++view) views.push_back(viewSection(comparison, view));
  page.set("views", views);
  return fillTemplate("compare.html", page);
}

std::string writeComparison(const Comparison& comparison, const std::string& model,
                            const std::filesystem::path& folder) {
  Table table = comparison.results();
  writeFile(folder / "results.csv", table.toCsv());
  writeFile(folder / "report.html", comparisonReport(comparison, std::filesystem::path(model).filename()));
  // The rest would make the lines too long for a terminal.
  table.columns.erase(std::find(table.columns.begin(), table.columns.end(), "triangles"), table.columns.end());
  return table.toText();
}

}  // namespace trimlab

#include "ui/cli/batch_plan.hpp"

#include <fmt/core.h>

#include "core/io/save.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "ui/cli/batch_models.hpp"
#include "ui/cli/stamps.hpp"
#include "ui/cli/view_writer.hpp"

namespace trimlab {
namespace {

constexpr std::string_view modelField = "{model}", viewField = "{view}";

bool hasField(const std::string& pattern, std::string_view field) { return pattern.find(field) != std::string::npos; }
bool isPattern(const std::string& name) { return hasField(name, modelField) || hasField(name, viewField); }

bool isFolder(const std::string& path) {
  std::error_code unknown;
  return std::filesystem::is_directory(path, unknown);
}

std::string filledIn(std::string_view pattern, const std::string& model, const std::string& view) {
  std::string name;
  while (!pattern.empty()) {
    const bool isModel = pattern.starts_with(modelField), isView = pattern.starts_with(viewField);
    name += isModel ? model : (isView ? view : pattern.substr(0, 1));
    pattern.remove_prefix(isModel ? modelField.size() : (isView ? viewField.size() : 1));
  }
  return name;
}

std::vector<BatchView> viewsOf(const RenderArguments& arguments) {
  const std::vector<std::string> directions =
      arguments.views.empty() ? std::vector<std::string>{"auto"} : arguments.views;
  if (directions.size() > 1 && arguments.settings.eye) throw UsageError("--eye would make all the views the same");
  const std::size_t digits = std::max<std::size_t>(3, std::to_string(arguments.turntable - 1).size());
  std::vector<BatchView> views;
  for (const std::string& direction : directions) {
    if (arguments.turntable == 0) views.push_back({direction, direction});
    for (int step = 0; step < arguments.turntable; ++step)
      views.push_back(
          {fmt::format("{}{:0{}}", directions.size() > 1 ? direction + "-" : "", step, digits), direction, step});
  }
  return views;
}

/// A picture's name that is a folder's becomes a pattern in that.
RenderOutputs patternsOf(const RenderArguments& arguments) {
  RenderOutputs patterns = arguments.outputs;
  std::string& picture = patterns.picture;
  const bool isBare = !picture.empty() && !isPattern(picture) && (isFolder(picture) || extensionOf(picture).empty());
  if (!isBare && !picture.ends_with('/')) return patterns;
  std::vector<std::string> fields;
  if (!hasField(picture, modelField)) fields.emplace_back(modelField);
  if (fields.empty() || (!hasField(picture, viewField) && (!arguments.views.empty() || arguments.turntable > 0)))
    fields.emplace_back(viewField);
  picture = std::filesystem::path(picture) / (join(fields, "-") + ".png");
  return patterns;
}

void requireDistinctNames(const OutputFile& pattern, int models, int views) {
  requireFittingName(pattern);
  for (const auto& [count, field] : {std::pair(models, modelField), std::pair(views, viewField)}) {
    if (count == 1 || hasField(pattern.path, field)) continue;
    throw UsageError(fmt::format("{}: {} needs {} in it, or all {} {}s would go to one file", pattern.path,
                                 pattern.flag, field, count, field.substr(1, field.size() - 2)));
  }
}

std::string recipeOf(const RenderArguments& arguments) {
  Settings settings = arguments.settings;
  settings.view = Settings().view;
  settings.threads = 0;
  const LoadOptions& options = arguments.reading.options;
  return fmt::format("{}\n{}\n{}\n{} {} {} {} {}", join(flagsFor(settings), " "), join(arguments.parts.hidden),
                     join(arguments.parts.isolated), static_cast<int>(options.reader), options.encoding, options.hidden,
                     options.curves, arguments.reading.strict);
}

}  // namespace

bool isBatch(const RenderArguments& arguments) {
  const RenderOutputs& outputs = arguments.outputs;
  const bool hasPattern = std::ranges::any_of(std::array{outputs.picture, outputs.depths, outputs.stats}, isPattern);
  return arguments.models.size() > 1 || arguments.views.size() > 1 || arguments.turntable > 0 || arguments.shard ||
         hasPattern || outputs.picture.ends_with('/') || isFolder(arguments.models.front());
}

BatchPlan::BatchPlan(const RenderArguments& arguments)
    : arguments_(arguments),
      views_(viewsOf(arguments)),
      patterns_(patternsOf(arguments)),
      recipe_(recipeOf(arguments)) {
  const std::vector<BatchModel> models = listBatchModels(arguments.models);
  modelCount_ = sizeOf(models);
  for (const OutputFile& pattern : filesOf(patterns_)) requireDistinctNames(pattern, modelCount_, sizeOf(views_));
  for (int index = 0; index < modelCount_; ++index) {
    if (arguments.shard && !arguments.shard->has(index)) continue;
    Job job{models[index].source, models[index].name, versionOfFile(models[index].source)};
    for (int view = 0; view < sizeOf(views_); ++view) {
      const auto isDone = [&, stamp = stampOf(job, view)](const OutputFile& file) {
        return isUpToDate(file.path, stamp, job.source);
      };
      if (arguments.overwrites || !std::ranges::all_of(filesOf(outputsOf(job, view)), isDone))
        job.views.push_back(view);
    }
    doneCount_ += sizeOf(views_) - sizeOf(job.views);
    if (!job.views.empty()) jobs_.push_back(std::move(job));
  }
}

RenderOutputs BatchPlan::outputsOf(const Job& job, int view) const {
  RenderOutputs outputs = patterns_;
  for (std::string* name : {&outputs.picture, &outputs.depths, &outputs.stats})
    *name = filledIn(*name, job.name, views_[view].name);
  return outputs;
}

std::string BatchPlan::stampOf(const Job& job, int view) const {
  return hashOf(fmt::format("{}\n{} {}\n{} {}/{}", recipe_, job.name, job.version, views_[view].direction,
                            views_[view].step, arguments_.turntable));
}

}  // namespace trimlab

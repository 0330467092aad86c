#include "ui/cli/render.hpp"

#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/terminal.hpp"
#include "render/presets.hpp"
#include "render/turntable.hpp"
#include "ui/cli/batch_plan.hpp"
#include "ui/cli/progress_line.hpp"
#include "ui/cli/stamps.hpp"
#include "ui/cli/view_writer.hpp"

namespace trimlab {
namespace {

/// Shows the chosen parts, and makes the copies. A name that fits no part is an error only in a model that is drawn
/// alone, since the files of a batch differ.
Scene preparedScene(Scene scene, const std::string& name, const RenderArguments& arguments, bool isAlone) try {
  const std::vector<std::string> misses = showChosenParts(scene, arguments.parts);
  if (isAlone && !misses.empty()) throw UsageError(misses.front());
  printWarnings(misses, name);
  if (arguments.settings.copies > 1) return scene.copied(arguments.settings.copies);
  return scene;
} catch (const UsageError& error) {
  throw UsageError(fmt::format("{}: {}", name, error.what()));
}

void renderOne(const RenderArguments& arguments) {
  ModelArgument model = arguments.reading;
  model.name = arguments.models.front();
  const std::vector<OutputFile> files = filesOf(arguments.outputs);
  requireSpared({model.name}, files);
  requireSoundOutputs(files);
  requireCompatible(arguments.settings);
  ViewWriter writer(arguments.outputs);
  {
    const Scene scene =
        preparedScene(loadAndWarn(model, [&] { writer.warmUp(arguments.settings); }), model.name, arguments, true);
    requireSpared(scene.document().referredFiles, files);
    writer.write(scene, model.name, arguments.settings, arguments.outputs);
    writer.stopDrawing();
  }
  writer.finish();
}

std::string countOf(std::int64_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// Each model is read while the one before it is drawn.
class BatchRun {
 public:
  explicit BatchRun(const RenderArguments& arguments)
      : arguments_(arguments), plan_(arguments), writer_(arguments.outputs) {}

  bool run() {
    const Stopwatch watch;
    const int count = sizeOf(plan_.jobs());
    std::future<Scene> next = startLoading(0);
    if (count > 0) writer_.warmUp(arguments_.settings);
    for (int index = 0; index < count && !isDiskUseless_; ++index) {
      progress_.show(index, count, plan_.jobs()[index].source);
      next.wait();
      tryJob(plan_.jobs()[index], std::exchange(next, startLoading(index + 1)));
    }
    progress_.clear();
    report(watch.milliseconds() / 1000);
    return failures_.empty();
  }

 private:
  std::future<Scene> startLoading(int index) const {
    if (index == sizeOf(plan_.jobs())) return {};
    // Timed frames are to have the cores to themselves.
    const bool isTimed = arguments_.settings.frames > 0 || !arguments_.outputs.stats.empty();
    return std::async(isTimed ? std::launch::deferred : std::launch::async,
                      [this, index] { return loadScene(plan_.jobs()[index].source, arguments_.reading.options); });
  }

  void tryJob(const BatchPlan::Job& job, std::future<Scene> loading) {
    const std::size_t known = failures_.size();
    noteFailureOf(job, [&] { drawJob(job, loading.get()); });
    noteFailureOf(job, [&] { writer_.finish(); });
    failures_.resize(std::min(failures_.size(), known + 1));
    modelsDrawn_ += failures_.size() == known ? 1 : 0;
  }

  void noteFailureOf(const BatchPlan::Job& job, const std::function<void()>& work) {
    std::string cause;
    try {
      return work();
    } catch (const WriteError& error) {
      isDiskUseless_ = error.number == ENOSPC || error.number == EDQUOT || error.number == EROFS;
      cause = error.what();
    } catch (const std::bad_alloc&) {
      cause = "there is not enough memory for it";
    } catch (const std::exception& error) {
      cause = error.what();
    }
    failures_.push_back(cause.starts_with(job.source + ": ") ? cause : job.source + ": " + cause);
  }

  void drawJob(const BatchPlan::Job& job, Scene loaded) {
    if (arguments_.reading.strict) requireWhole(loaded, job.source);
    if (!loaded.document().warnings.empty() || !arguments_.parts.empty()) progress_.clear();
    printWarnings(loaded.document().warnings, job.source);
    const Scene scene = preparedScene(std::move(loaded), job.source, arguments_, plan_.modelCount() == 1);
    std::vector<std::string> inputs = scene.document().referredFiles;
    inputs.push_back(job.source);
    for (const int view : job.views) {
      const RenderOutputs outputs = plan_.outputsOf(job, view);
      const std::vector<OutputFile> files = filesOf(outputs);
      for (const OutputFile& file : files) {
        if (const std::filesystem::path path(file.path); path.has_parent_path()) makeFolder(path.parent_path());
      }
      requireSpared(inputs, files);
      requireSoundOutputs(files);
      writer_.write(scene, job.source, settingsOf(plan_.views()[view], scene), outputs,
                    [this, files, stamp = plan_.stampOf(job, view)] {
                      for (const OutputFile& file : files) stampFile(file.path, stamp);
                      ++picturesDrawn_;
                    });
    }
  }

  Settings settingsOf(const BatchView& view, const Scene& scene) const {
    Settings settings = arguments_.settings;
    settings.view = view.direction;
    return arguments_.turntable > 0 ? turnedView(settings, scene.bounds(), view.step, arguments_.turntable) : settings;
  }

  void report(double seconds) const {
    fmt::print("Drew {} of {} in {:.1f} s.\n", countOf(picturesDrawn_, "picture"), countOf(modelsDrawn_, "model"),
               seconds);
    if (plan_.doneCount() > 0)
      fmt::print("Skipped {} as done; --overwrite draws all again.\n", countOf(plan_.doneCount(), "picture"));
    std::fflush(stdout);
    if (!failures_.empty()) fmt::print(stderr, "trimlab: {} failed:\n", countOf(sizeOf(failures_), "model"));
    for (const std::string& failure : failures_) fmt::print(stderr, "  {}\n", printable(failure));
    if (const int untried = sizeOf(plan_.jobs()) - modelsDrawn_ - sizeOf(failures_); untried > 0)
      fmt::print(stderr, "trimlab: nothing more can be written, which leaves {}\n", countOf(untried, "model"));
  }

  const RenderArguments& arguments_;
  const BatchPlan plan_;
  ProgressLine progress_;
  std::vector<std::string> failures_;
  bool isDiskUseless_ = false;
  int modelsDrawn_ = 0;
  std::atomic<std::int64_t> picturesDrawn_ = 0;
  /// It comes last, since its thread uses the others.
  ViewWriter writer_;
};

}  // namespace

bool runRender(const RenderArguments& arguments) {
  const RenderOutputs& outputs = arguments.outputs;
  if (outputs.picture.empty() && !outputs.layers.empty())
    throw UsageError("--layers needs --output, beside which its files go");
  if (outputs.picture.empty() && outputs.depths.empty() && outputs.stats.empty())
    throw UsageError("render needs --output, --depth or --stats");
  if (!isBatch(arguments)) {
    renderOne(arguments);
    return true;
  }
  requireCompatible(arguments.settings);
  return BatchRun(arguments).run();
}

}  // namespace trimlab

#include <fmt/core.h>

#include "api/layered_images.hpp"
#include "api/model_state.hpp"
#include "core/io/file.hpp"
#include "core/scene/part_choice.hpp"
#include "core/support/text.hpp"
#include "experiments/compare.hpp"
#include "experiments/copies.hpp"
#include "experiments/measure.hpp"
#include "render/turntable.hpp"

namespace trimlab {

std::vector<SettingInfo> listSettings() {
  std::vector<SettingInfo> settings;
  for (const Setting& setting : settingTable())
    settings.push_back({setting.name, setting.syntax(), setting.format({}), setting.help});
  return settings;
}

struct Studio::State {
  /// The model's scene with the chosen parts. A copy is kept, so that what was built for it stays good.
  const Scene& chosenIn(const CadModel::State& model) {
    if (parts.empty()) {
      chosen.reset();
      return model.scene;
    }
    if (const std::pair wanted(model.scene.revision(), parts); !chosen || chosenFor != wanted) {
      chosen.reset();
      auto scene = std::make_unique<Scene>(model.scene);
      try {
        if (const auto misses = showChosenParts(*scene, parts); !misses.empty()) throw UsageError(misses.front());
      } catch (const UsageError& error) {
        throw UsageError(fmt::format("{}: {}", model.name, error.what()));
      }
      chosen = std::move(scene);
      chosenFor = wanted;
    }
    return *chosen;
  }

  const Scene& sceneOf(const CadModel::State& model) { return copies.of(chosenIn(model), settings.copies); }

  LayeredImage draw(const Scene& scene, const Settings& asked, const ImageLayers& layers) {
    const OwnContextScope scope;
    scope.requireCurrent();
    const Measurement measured = measure(*renderer, scene, asked, layersToDraw(layers, asked));
    Picture picture = renderer->picture();
    LayeredImage image = layeredImageOf(picture, *renderer, scene, layers, locators);
    image.refusedFaces = measured.refusedFaces;
    return image;
  }

  Comparison compare(const CadModel::State& model, const CompareRequest& request) {
    if (request.zooms.empty()) throw UsageError("a comparison needs a zoom");
    for (const double zoom : request.zooms) parseInRange("zooms", fmt::format("{}", zoom), 0.01, 1e7);
    parseInRange("repeats", std::to_string(request.repeats), 1, 1000);
    ComparisonPlan plan{settings, {}, request.zooms, request.repeats};
    for (const auto& [name, values] : request.axes) {
      if (values.empty()) throw UsageError(name + " needs a value");
      plan.axes.push_back({name, values});
    }
    if (plan.axes.empty()) plan.axes.push_back(everyTrimFor(settings));
    if (!request.folder.empty()) makeFolder(request.folder);
    const OwnContextScope scope;
    scope.requireCurrent();
    return trimlab::compare(chosenIn(model), plan, [&](const std::string&, int done, int total) {
      if (request.progress) request.progress(done, total);
    });
  }

  State() = default;
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    const OwnContextScope scope;
    // Its objects could only be deleted in the other library's context, where their numbers mean other things.
    if (!scope.isCurrent()) std::ignore = renderer.release();
    renderer.reset();
  }

  std::unique_ptr<Renderer> renderer = std::make_unique<Renderer>();
  FaceLocators locators;
  Settings settings;
  PartChoice parts;
  std::unique_ptr<Scene> chosen;
  std::pair<Revision, PartChoice> chosenFor;
  SceneCopies copies;
};

Studio::Studio() : state_(std::make_unique<State>()) {}
Studio::Studio(Studio&&) noexcept = default;
Studio& Studio::operator=(Studio&&) noexcept = default;
Studio::~Studio() = default;

Studio& Studio::set(const std::string& name, const std::string& value) {
  applySetting(state_->settings, name, value);
  return *this;
}

Studio& Studio::chooseParts(std::vector<std::string> hidden, std::vector<std::string> isolated) {
  state_->parts = {std::move(hidden), std::move(isolated)};
  return *this;
}

Studio& Studio::reset() {
  state_->settings = {};
  return chooseParts({}, {});
}

Image Studio::render(const CadModel& model) { return draw(model, onlyColours); }

LayeredImage Studio::draw(const CadModel& model, const ImageLayers& layers) {
  return state_->draw(state_->sceneOf(*model.state_), state_->settings, layers);
}

LayeredImage Studio::drawTurned(const CadModel& model, int step, int count, const ImageLayers& layers) {
  const Scene& scene = state_->sceneOf(*model.state_);
  return state_->draw(scene, turnedView(state_->settings, scene.bounds(), step, count), layers);
}

std::string Studio::compare(const CadModel& model, const std::string& setting, const std::vector<std::string>& values,
                            const std::string& folder) {
  makeFolder(folder);
  return writeComparison(state_->compare(*model.state_, {{{setting, values}}}), model.state_->name, folder);
}

std::string Studio::compare(const CadModel& model, const CompareRequest& request) {
  const Comparison comparison = state_->compare(*model.state_, request);
  if (!request.folder.empty()) writeComparison(comparison, model.state_->name, request.folder);
  return comparison.results().toCsv();
}

}  // namespace trimlab

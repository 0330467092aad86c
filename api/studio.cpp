#include <cstring>
#include "api/model_state.hpp"
#include "core/io/file.hpp"
#include "core/support/error.hpp"
#include "experiments/compare.hpp"
#include "experiments/copies.hpp"
#include "experiments/measure.hpp"

namespace trimlab {
namespace {

void copyUpsideDown(void* target, const void* source, const glm::ivec2& size) {
  const std::size_t rowBytes = std::size_t{4} * size.x;
  for (int row = 0; row < size.y; ++row) {
    std::memcpy(static_cast<char*>(target) + row * rowBytes,
                static_cast<const char*>(source) + (size.y - 1 - row) * rowBytes, rowBytes);
  }
}

}  // namespace

void Image::savePng(const std::string& path) const {
  Picture picture{{width, height}, {}, {}, {}};
  if (width < 1 || height < 1 || rgba.size() != 4 * picture.pixelCount())
    throw Error(path + ": the image does not have width x height pixels");
  picture.colours.resize(picture.pixelCount());
  copyUpsideDown(picture.colours.data(), rgba.data(), picture.size);
  writeFile(path, encodePng(picture));
}

struct Studio::State {
  Renderer renderer;
  Settings settings;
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

Image Studio::render(const CadModel& model) {
  measure(state_->renderer, state_->copies.of(model.state_->scene, state_->settings.copies), state_->settings);
  const Picture picture = state_->renderer.picture();
  Image image{picture.size.x, picture.size.y, std::vector<std::uint8_t>(4 * picture.pixelCount())};
  copyUpsideDown(image.rgba.data(), picture.colours.data(), picture.size);
  return image;
}

std::string Studio::compare(const CadModel& model, const std::string& setting, const std::vector<std::string>& values,
                            const std::string& folder) {
  makeFolder(folder);
  const Comparison comparison = trimlab::compare(model.state_->scene, {state_->settings, {{setting, values}}},
                                                 [](const std::string&, int, int) {});
  return writeComparison(comparison, model.state_->name, folder);
}

}  // namespace trimlab

#include <future>

#include "core/io/load.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

Scene loadAndWarn(const ModelArgument& model, const std::function<void()>& meanwhile) {
  std::error_code unknown;
  const bool overlaps = meanwhile && std::filesystem::exists(model.name, unknown);
  std::future<Scene> loading = std::async(overlaps ? std::launch::async : std::launch::deferred,
                                          [&] { return loadScene(model.name, model.options); });
  if (overlaps) meanwhile();
  Scene scene = loading.get();
  if (model.strict) requireWhole(scene, model.name);
  printWarnings(scene.document().warnings, model.name);
  return scene;
}

}  // namespace trimlab

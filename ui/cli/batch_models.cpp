#include "ui/cli/batch_models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"

namespace trimlab {
namespace {

namespace fs = std::filesystem;

/// A model whose name may still have to grow.
struct FoundModel {
  std::string source;
  /// Together they are its whole path, and the second gives its name.
  fs::path above;
  fs::path own;
  bool keepsExtension = false;

  std::string name() const {
    if (keepsExtension) return own;
    const fs::path unpacked = extensionOf(own) == ".gz" ? fs::path(own).replace_extension() : own;
    return hasNameOfModel(unpacked) ? fs::path(unpacked).replace_extension() : unpacked;
  }
};

fs::path wholePathOf(const fs::path& path) {
  std::error_code ignored;
  const fs::path whole = (fs::absolute(path, ignored) / "").lexically_normal();
  return whole.parent_path();
}

std::vector<fs::path> modelsBelow(const fs::path& folder) try {
  std::vector<fs::path> paths;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::recursive_directory_iterator(); ++entry) {
    if (entry->path().filename().string().starts_with('.')) entry.disable_recursion_pending();
    std::error_code broken;
    // A link that leads nowhere is to be reported, and a pipe would never end.
    const bool isFile = entry->is_regular_file(broken) || !entry->exists(broken);
    if (isFile && hasNameOfModel(entry->path())) paths.push_back(entry->path());
  }
  if (paths.empty())
    throw Error(
        fmt::format("{}: the folder has no file that is named as STEP, IGES, BREP or .trimlab", folder.string()));
  std::ranges::sort(paths);
  return paths;
} catch (const fs::filesystem_error& error) {
  throw Error(fmt::format("{}: the folder, or one in it, cannot be read: {}", folder.string(), error.code().message()));
}

std::vector<FoundModel> modelsOfArgument(const std::string& argument) {
  if (isDemoName(argument)) {
    std::string name = argument;
    std::ranges::replace_if(name, [](char letter) { return letter == ':' || letter == '/'; }, '-');
    return {{argument, {}, name, true}};
  }
  const fs::path whole = wholePathOf(argument);
  if (std::error_code unknown; !fs::is_directory(argument, unknown))
    return {{argument, whole.parent_path(), whole.filename()}};
  std::vector<FoundModel> models;
  for (const fs::path& path : modelsBelow(argument)) models.push_back({path, whole, path.lexically_relative(argument)});
  return models;
}

/// Lengthens the names that are equal. Returns whether there were any.
bool tellNamesApart(std::vector<FoundModel>& models) {
  std::map<std::string, std::vector<FoundModel*>> byName;
  for (FoundModel& model : models) byName[model.name()].push_back(&model);
  for (const auto& [name, equals] : byName) {
    if (equals.size() == 1) continue;
    const fs::path first = equals.front()->own;
    const bool extensionsDiffer =
        std::ranges::any_of(equals, [&](const FoundModel* each) { return each->own != first; });
    for (FoundModel* model : equals) {
      model->keepsExtension = model->keepsExtension || extensionsDiffer;
      if (extensionsDiffer || !model->above.has_filename()) continue;
      model->own = model->above.filename() / model->own;
      model->above = model->above.parent_path();
    }
  }
  return byName.size() < models.size();
}

}  // namespace

std::vector<BatchModel> listBatchModels(const std::vector<std::string>& arguments) {
  std::vector<FoundModel> found;
  std::set<fs::path> seen;
  for (const std::string& argument : arguments) {
    for (FoundModel& model : modelsOfArgument(argument)) {
      if (seen.insert(model.above / model.own).second) found.push_back(std::move(model));
    }
  }
  constexpr int deepestPath = 4096;
  for (int round = 0; tellNamesApart(found); ++round) {
    if (round == deepestPath) throw UsageError("two of the models cannot be given different names");
  }
  std::vector<BatchModel> models(found.size());
  std::ranges::transform(found, models.begin(),
                         [](const FoundModel& each) { return BatchModel{each.source, each.name()}; });
  return models;
}

}  // namespace trimlab

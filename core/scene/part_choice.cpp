#include "core/scene/part_choice.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include "core/scene/assembly_tree.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// Names in files often have brackets, so a pattern also stands for itself.
bool fitsPattern(const std::string& name, const std::string& pattern) {
  return !name.empty() && (name == pattern || fnmatch(pattern.c_str(), name.c_str(), FNM_CASEFOLD) == 0);
}

/// What some patterns name.
class NamedParts {
 public:
  NamedParts(const Model& model, const AssemblyTree& tree)
      : model_(model), tree_(tree), instances_(model.instances.size()), faces_(model.faces.size()) {}

  /// Returns whether it names anything.
  bool add(const std::string& pattern) {
    const bool namesNode = addNodes(pattern);
    return addBodies(pattern) || namesNode;
  }
  bool has(const FacePlacement& placement) const { return instances_[placement.instance] || faces_[placement.face]; }

 private:
  bool addNodes(const std::string& pattern) {
    const bool mayBePath = pattern.find('/') != std::string::npos;
    bool found = false;
    std::vector<std::string> paths;
    for (const AssemblyTree::Entry& node : tree_.entries()) {
      if (mayBePath)
        paths.push_back(node.parent == AssemblyTree::none ? node.name : paths[node.parent] + "/" + node.name);
      if (!fitsPattern(node.name, pattern) && !fitsPattern(node.useName, pattern) &&
          !(mayBePath && fitsPattern(paths.back(), pattern)))
        continue;
      std::fill(instances_.begin() + node.instances.x, instances_.begin() + node.instances.y, true);
      found = true;
    }
    return found;
  }

  bool addBodies(const std::string& pattern) {
    bool found = false;
    for (const Part& part : model_.parts) {
      for (const Body& body : part.bodies) {
        if (!fitsPattern(body.name, pattern)) continue;
        for (const int face : body.faces()) faces_[face] = true;
        found = true;
      }
    }
    return found;
  }

  const Model& model_;
  const AssemblyTree& tree_;
  std::vector<bool> instances_;
  std::vector<bool> faces_;
};

}  // namespace

std::vector<std::string> showChosenParts(Scene& scene, const PartChoice& choice) {
  if (choice.empty()) return {};
  const AssemblyTree tree(scene.model());
  std::vector<std::string> misses;
  const auto partsNamedBy = [&](const std::vector<std::string>& patterns) {
    NamedParts parts(scene.model(), tree);
    for (const std::string& pattern : patterns) {
      if (!parts.add(pattern))
        misses.push_back(
            fmt::format("no part is named '{}'{}", pattern, suggestionFor(pattern, namesOf(tree.entries()))));
    }
    return parts;
  };
  const NamedParts isolated = partsNamedBy(choice.isolated), hidden = partsNamedBy(choice.hidden);
  const auto shows = [&](const FacePlacement& each) {
    return scene.isShown(each) && (choice.isolated.empty() || isolated.has(each)) && !hidden.has(each);
  };
  if (std::ranges::none_of(scene.placements(), shows))
    throw UsageError(misses.empty() ? "no part is left to show" : misses.front());
  scene.showOnly(shows);
  scene.fitBounds();
  return misses;
}

}  // namespace trimlab

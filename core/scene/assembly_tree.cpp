#include "core/scene/assembly_tree.hpp"

#include "core/model/tree.hpp"

namespace trimlab {
namespace {

std::string searchKeyOf(std::string text) {
  for (char& letter : text) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

}  // namespace

AssemblyTree::AssemblyTree(const Model& model) {
  for (Node& node : treeOf(model)) {
    const int index = sizeOf(entries_);
    Entry entry{std::move(node.name), std::move(node.instanceName), node.parent};
    entry.depth = node.parent == none ? 0 : entries_[node.parent].depth + 1;
    entry.pastLast = index + 1;
    entry.instances.x = sizeOf(nodes_);
    if (node.part != Node::none) {
      entry.instance = sizeOf(nodes_);
      nodes_.push_back(index);
      if (entry.name.empty()) entry.name = model.parts[node.part].name;
    }
    entry.instances.y = sizeOf(nodes_);
    if (entry.name.empty()) entry.name = node.part == Node::none ? "assembly" : "part";
    if (entry.useName == entry.name) entry.useName.clear();
    searchKeys_.push_back(searchKeyOf(entry.name + '\n' + entry.useName));
    entries_.push_back(std::move(entry));
  }
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    if (entry->parent == none) continue;
    Entry& parent = entries_[entry->parent];
    parent.pastLast = std::max(parent.pastLast, entry->pastLast);
    parent.instances.y = std::max(parent.instances.y, entry->instances.y);
  }
}

std::string AssemblyTree::pathOf(int node) const {
  const Entry& entry = entries_[node];
  return entry.parent == none ? entry.name : pathOf(entry.parent) + " / " + entry.name;
}

std::vector<int> AssemblyTree::find(std::string_view text) const {
  const std::string key = searchKeyOf(std::string(text));
  std::vector<int> found;
  for (int node = 0; node < sizeOf(entries_); ++node) {
    if (searchKeys_[node].find(key) != std::string::npos) found.push_back(node);
  }
  return found;
}

std::vector<int> AssemblyTree::withAncestors(const std::vector<int>& nodes) const {
  std::vector<int> all;
  for (const int node : nodes) {
    // An ancestor that comes before the last node that was taken has been taken for that one.
    const int last = all.empty() ? none : all.back(), first = sizeOf(all);
    for (int above = node; above > last; above = entries_[above].parent) all.push_back(above);
    std::reverse(all.begin() + first, all.end());
  }
  return all;
}

std::vector<int> AssemblyTree::unfolded(const std::vector<bool>& isOpen) const {
  std::vector<int> nodes;
  for (int node = 0; node < sizeOf(entries_); node = isOpen[node] ? node + 1 : entries_[node].pastLast)
    nodes.push_back(node);
  return nodes;
}

}  // namespace trimlab

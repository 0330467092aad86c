#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// A model's tree, for browsing. Its nodes are depth first, so all that lies below one is a range of nodes, and a range
/// of instances.
class AssemblyTree {
 public:
  static constexpr int none = -1;

  struct Entry {
    /// That of the product, and that of this use of it if the file has another.
    std::string name;
    std::string useName;
    int parent = none;
    int depth = 0;
    /// The node after the last one below it.
    int pastLast = 0;
    /// The one that it places itself.
    int instance = none;
    /// With those below it: from x up to, and without, y.
    glm::ivec2 instances{0};
  };

  AssemblyTree() = default;
  explicit AssemblyTree(const Model& model);

  const std::vector<Entry>& entries() const { return entries_; }
  int nodeOf(int instance) const { return nodes_[instance]; }
  /// The names from the root down, with slashes between them.
  std::string pathOf(int node) const;

  /// The nodes whose names hold the text, in any case of the letters from A to Z.
  std::vector<int> find(std::string_view text) const;
  /// Those nodes, which are in order, and all that are above them.
  std::vector<int> withAncestors(const std::vector<int>& nodes) const;
  /// The nodes with no closed node above them, in order.
  std::vector<int> unfolded(const std::vector<bool>& isOpen) const;

 private:
  std::vector<Entry> entries_;
  std::vector<std::string> searchKeys_;
  std::vector<int> nodes_;
};

}  // namespace trimlab

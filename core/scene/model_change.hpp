// What one edit does to a model.
#pragma once

#include <map>
#include <memory>

#include "core/compile/compiled_face.hpp"

namespace trimlab {

/// Some items of a list, and its length.
template <class Item>
struct ListChange {
  std::map<int, Item> items;
  int size = 0;

  /// Changes the list, and becomes the change that takes that back.
  void exchangeWith(std::vector<Item>& list) {
    const int oldSize = sizeOf(list);
    list.resize(std::max(size, oldSize));
    for (int index = size; index < oldSize; ++index) items.try_emplace(index);
    for (auto& [index, item] : items) std::swap(item, list[index]);
    list.resize(size);
    items.erase(items.lower_bound(oldSize), items.end());
    size = oldSize;
  }
};

/// Which faces a part has, and in which bodies.
struct PartLayout {
  std::vector<int> faces;
  std::vector<Body> bodies;
};

struct PartChange {
  int part = 0;
  ListChange<Edge> edges;
  ListChange<glm::dvec3> vertices;
  /// Only if faces come or go.
  std::optional<PartLayout> layout;
};

struct ModelChange {
  /// By id. New ids follow the model's last.
  std::map<int, Face> faces;
  /// Those of the faces that have been compiled already.
  std::map<int, std::shared_ptr<const CompiledFace>> compiled;
  /// An attached edit has one: it says where the faces meet now. Without it, each face is edited freely, and a curve
  /// that has moved has left its edge.
  std::optional<PartChange> part;
};

}  // namespace trimlab

// NumPy's file of one array, in version 1 of its format.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace trimlab {

/// `kind` is NumPy's letter for the items, such as `f`. The last axis of `shape`, of which there are two or more, runs
/// fastest.
std::string encodeNpy(std::string_view bytes, char kind, int itemBytes, const std::vector<int>& shape);

template <class Item>
std::string encodeNpy(const std::vector<Item>& items, const std::vector<int>& shape) {
  const char kind = std::is_floating_point_v<Item> ? 'f' : (std::is_signed_v<Item> ? 'i' : 'u');
  return encodeNpy({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)}, kind, sizeof(Item),
                   shape);
}

}  // namespace trimlab

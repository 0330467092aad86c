#pragma once

#include <cstddef>
#include <vector>

namespace trimlab {

/// Has the system give all of that memory now, which is several times as fast as a fault for each page.
void faultIn(void* start, std::size_t bytes);

/// Zeros, for a large array that is going to be written at once.
template <class Item>
std::vector<Item> freshArray(std::size_t count) {
  std::vector<Item> items;
  items.reserve(count);
  faultIn(items.data(), count * sizeof(Item));
  items.resize(count);
  return items;
}

}  // namespace trimlab

// One number for each of several neighbouring items, which the CPU works on together. Each lane rounds as the item
// would by itself, so no result depends on how items are grouped. A GPU gives each item a thread, and has none of this.
#pragma once

#ifndef __CUDACC__

#include <array>
#include <cmath>

namespace trimlab {

template <class T>
struct ItemLanes {
  static constexpr int count = 32 / sizeof(T);
  typedef T Vector
      __attribute__((vector_size(32), aligned(16)));  // NOLINT(modernize-use-using): GCC drops the attribute there

  Vector lanes;

  ItemLanes() = default;
  ItemLanes(T value) : lanes(value - Vector{}) {}
  ItemLanes(const Vector& values) : lanes(values) {}

  /// Lane i is `valueOf(i)`.
  template <class ValueOf>
  static ItemLanes of(const ValueOf& valueOf) {
    ItemLanes made(T{0});
#pragma GCC unroll 8
    for (int lane = 0; lane < count; ++lane) made.lanes[lane] = valueOf(lane);
    return made;
  }
  T operator[](int lane) const { return lanes[lane]; }

  friend ItemLanes operator+(const ItemLanes& a, const ItemLanes& b) { return a.lanes + b.lanes; }
  friend ItemLanes operator-(const ItemLanes& a, const ItemLanes& b) { return a.lanes - b.lanes; }
  friend ItemLanes operator*(const ItemLanes& a, const ItemLanes& b) { return a.lanes * b.lanes; }
  friend ItemLanes operator/(const ItemLanes& a, const ItemLanes& b) { return a.lanes / b.lanes; }
  friend ItemLanes abs(const ItemLanes& a) { return a.lanes < 0 ? -a.lanes : a.lanes; }
  friend ItemLanes sqrt(const ItemLanes& a) {
    return of([&](int lane) { return std::sqrt(a[lane]); });
  }
};

/// A vector in space for each item. The sums are in the order of GLM's.
template <class T>
struct ItemVectors {
  using Lanes = ItemLanes<T>;

  Lanes x, y, z;

  friend ItemVectors operator*(const ItemVectors& a, const Lanes& factor) {
    return {a.x * factor, a.y * factor, a.z * factor};
  }
  friend ItemVectors operator+(const ItemVectors& a, const ItemVectors& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend ItemVectors operator-(const ItemVectors& a, const ItemVectors& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Lanes dot(const ItemVectors& a, const ItemVectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend ItemVectors cross(const ItemVectors& a, const ItemVectors& b) {
    return {a.y * b.z - b.y * a.z, a.z * b.x - b.z * a.x, a.x * b.y - b.x * a.y};
  }
};

/// A weighted point for each item.
template <class T>
struct ItemSums {
  ItemVectors<T> point{T{0}, T{0}, T{0}};
  ItemLanes<T> weight = T{0};

  void add(const ItemLanes<T>& factor, const ItemSums& other) {
    point = point + other.point * factor;
    weight = weight + factor * other.weight;
  }
};

}  // namespace trimlab

#endif

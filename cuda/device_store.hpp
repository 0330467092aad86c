// Data that the host prepares and kernels read, uploaded only where it has changed.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "core/support/range_pool.hpp"
#include "cuda/processor.hpp"

namespace trimlab {

/// Lays arrays end to end, and says where each will be once the whole is copied to `base`.
class Packer {
 public:
  explicit Packer(std::byte* base) : base_(base) {}

  template <class T>
  const T* add(const std::vector<T>& items) {
    const std::size_t offset = size_;
    size_ += (items.size() * sizeof(T) + 15) / 16 * 16;
    if (base_ == nullptr || items.empty()) return nullptr;
    bytes_.resize(size_);
    std::memcpy(&bytes_[offset], items.data(), items.size() * sizeof(T));
    return reinterpret_cast<const T*>(base_ + offset);
  }
  std::size_t size() const { return size_; }
  const std::byte* data() const { return bytes_.data(); }

 private:
  std::byte* base_;
  std::size_t size_ = 0;
  std::vector<std::byte> bytes_;
};

template <class T>
struct DeviceTable {
  std::vector<T> host;
  std::shared_ptr<std::byte> memory;

  T* data() const { return reinterpret_cast<T*>(memory.get()); }
  DeviceSpan<const T> span() const { return {data(), sizeOf(host)}; }
  std::size_t bytes() const { return host.size() * sizeof(T); }
};

/// Each face has a range of a slab, so that no one allocation limits the model.
class DeviceStore {
 public:
  explicit DeviceStore(Processor& processor) : processor_(processor) {}

  /// Replaces a face's arrays with those that `pack` adds to its `Packer`, and returns what `pack` does.
  template <class Pack>
  auto store(int face, const Pack& pack) {
    Packer measure(nullptr);
    pack(measure);
    std::byte* base = rehouse(face, measure.size());
    Packer packer(base);
    const auto view = pack(packer);
    upload(base, packer.data(), packer.size());
    return view;
  }

  /// Uploads the stretch of entries that differ.
  template <class T>
  void replace(DeviceTable<T>& table, std::vector<T> items) {
    int first = 0;
    int last = sizeOf(items);
    const auto same = [&](int i) {
      return std::ranges::equal(std::as_bytes(std::span(&items[i], 1)), std::as_bytes(std::span(&table.host[i], 1)));
    };
    if (items.size() == table.host.size()) {
      while (first < last && same(first)) ++first;
      while (first < last && same(last - 1)) --last;
    } else if (!processor_.readsHostMemory()) {
      table.memory = processor_.allocate(items.size() * sizeof(T));
    }
    table.host = std::move(items);
    if (processor_.readsHostMemory())
      table.memory = {reinterpret_cast<std::byte*>(table.host.data()), [](std::byte*) {}};
    upload(table.data() + first, table.host.data() + first, (last - first) * sizeof(T));
  }

  template <class T>
  void set(DeviceTable<T>& table, int index, const T& item) {
    upload(table.data() + index, &(table.host[index] = item), sizeof(T));
  }

  std::size_t slabBytes() const;
  /// All bytes uploaded since construction.
  std::size_t uploadedBytes() const { return uploadedBytes_; }

 private:
  struct Slab {
    std::shared_ptr<std::byte> memory;
    RangePool pool;
  };
  struct Home {
    int slab = 0;
    Range range;
  };

  std::byte* rehouse(int face, std::size_t bytes);
  void upload(void* target, const void* source, std::size_t bytes);

  Processor& processor_;
  std::vector<Slab> slabs_;
  std::vector<Home> homes_;
  std::size_t uploadedBytes_ = 0;
};

}  // namespace trimlab

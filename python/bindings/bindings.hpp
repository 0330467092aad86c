// The module `trimlab._core`. It passes the C++ API through as it is; the package's Python files give it its manners.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <mutex>
#include <shared_mutex>
#include <trimlab/trimlab.hpp>

#include "python/bindings/work.hpp"

namespace trimlab::python {

namespace nb = nanobind;

/// A model that any thread may use.
class SharedModel {
 public:
  explicit SharedModel(CadModel model) : model_(std::move(model)) {}

  /// Both do their work `withoutInterpreter`.
  template <class Work>
  auto read(const Work& work, Blame blame = Blame::machine) const {
    return withoutInterpreter(blame, [&] {
      const std::shared_lock lock(mutex_);
      return work(model_);
    });
  }
  template <class Work>
  auto edit(const Work& work) {
    return withoutInterpreter(Blame::arguments, [&] {
      const std::unique_lock lock(mutex_);
      return work(model_);
    });
  }

 private:
  CadModel model_;
  mutable std::shared_mutex mutex_;
};

template <class Item>
using InputArray = nb::ndarray<const Item, nb::c_contig, nb::device::cpu>;

/// A copy, since another thread may write to the array once the interpreter is free.
template <class Item>
std::vector<Item> itemsOf(const InputArray<Item>& array) {
  return {array.data(), array.data() + array.size()};
}

/// The array takes the items over, with no copy.
template <class Item>
nb::object numpyArray(std::vector<Item> items, std::initializer_list<std::size_t> shape) {
  auto owned = std::make_unique<std::vector<Item>>(std::move(items));
  const nb::capsule owner(owned.get(), [](void* kept) noexcept { delete static_cast<std::vector<Item>*>(kept); });
  return nb::ndarray<nb::numpy, Item>(owned.release()->data(), shape, owner).cast();
}

inline std::string stringOf(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
inline nb::bytes bytesOf(const std::string& bytes) { return nb::bytes(bytes.data(), bytes.size()); }

/// A name can come from a path, which need not be UTF-8. Such bytes are written as escapes.
nb::str textOf(std::string_view text);
nb::list textsOf(const std::vector<std::string>& texts);

FaceShape shapeOfDict(const nb::dict& shape);
nb::dict dictOfFace(const FaceInfo& face);
nb::tuple tupleOfSamples(FaceSamples samples);

void translateErrors();
void bindWork(nb::module_& core);
void bindFaces(nb::module_& core);
void bindModel(nb::module_& core);
void bindStudio(nb::module_& core);

}  // namespace trimlab::python

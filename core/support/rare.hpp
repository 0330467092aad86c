#pragma once

#include <memory>
#include <utility>

namespace trimlab {

/// An optional value that is large and mostly absent, and so is kept on the heap. It copies and compares as a value.
/// One that is absent reads as `T{}`.
template <class T>
class Rare {
 public:
  Rare() = default;
  Rare(T value) : value_(std::make_unique<const T>(std::move(value))) {}
  Rare(const Rare& other) : Rare(other ? Rare(*other) : Rare()) {}
  Rare(Rare&&) noexcept = default;
  Rare& operator=(const Rare& other) {
    if (this != &other) *this = Rare(other);
    return *this;
  }
  Rare& operator=(Rare&&) noexcept = default;
  ~Rare() = default;

  explicit operator bool() const { return value_ != nullptr; }
  const T& operator*() const { return value_ ? *value_ : absent(); }
  const T* operator->() const { return &**this; }
  void reset() { value_.reset(); }

  bool operator==(const Rare& other) const {
    return value_ && other.value_ ? *value_ == *other.value_ : value_ == other.value_;
  }

 private:
  static const T& absent() {
    static const T value{};
    return value;
  }

  std::unique_ptr<const T> value_;
};

}  // namespace trimlab

// The instructions that compute a register from other registers, after NVIDIA's "Parallel Thread Execution ISA".
#include <cmath>
#include <limits>

#include "tests/ptx/opcode.hpp"

namespace trimlab::ptx {
namespace {

using U32 = std::uint32_t;
using U64 = std::uint64_t;

/// Only rounding to nearest is known. The host rounds alike, and has the same denormal numbers.
template <class T>
Step decodeFloat(Opcode& opcode) {
  const std::string_view name = opcode.name;
  if (name == "neg") return computing<T>([](T a) { return -a; });
  if (name == "abs") return computing<T>([](T a) { return std::abs(a); });
  if (name == "min") return computing<T, T>([](T a, T b) { return std::fmin(a, b); });
  if (name == "max") return computing<T, T>([](T a, T b) { return std::fmax(a, b); });
  // Without the modifier, the assembler would be free to fuse a product and a sum.
  if (!opcode.take("rn")) return nullptr;
  if (name == "add") return computing<T, T>([](T a, T b) { return a + b; });
  if (name == "sub") return computing<T, T>([](T a, T b) { return a - b; });
  if (name == "mul") return computing<T, T>([](T a, T b) { return a * b; });
  if (name == "div") return computing<T, T>([](T a, T b) { return a / b; });
  if (name == "fma") return computing<T, T, T>([](T a, T b, T c) { return std::fma(a, b, c); });
  if (name == "rcp") return computing<T>([](T a) { return 1 / a; });
  if (name == "sqrt") return computing<T>([](T a) { return std::sqrt(a); });
  return nullptr;
}

/// A GPU gives some value where the host would trap.
template <class T>
bool isDivisible(T a, T b) {
  return b != 0 && !(std::is_signed_v<T> && b == T(-1) && a == std::numeric_limits<T>::min());
}

template <class T>
Step decodeProduct(Opcode& opcode) {
  __extension__ using Wide = std::conditional_t<std::is_signed_v<T>, __int128, unsigned __int128>;
  const std::string_view part = opcode.takeOneOf({"lo", "hi", "wide"});
  if (opcode.name == "mad" && part != "hi" && !part.empty())
    return computing<T, T, U64>([](T a, T b, U64 c) { return U64(a) * U64(b) + c; });
  if (opcode.name != "mul" || part.empty()) return nullptr;
  if (part == "hi") return computing<T, T>([](T a, T b) { return T(Wide(a) * Wide(b) >> 8 * sizeof(T)); });
  return computing<T, T>([](T a, T b) { return U64(a) * U64(b); });
}

/// Sums wrap, so they are taken in 64 bits without a sign. Whoever reads the result drops the upper bits.
template <class T>
Step decodeInteger(Opcode& opcode) {
  constexpr U32 bits = 8 * sizeof(T);
  const std::string_view name = opcode.name;
  if (name == "add") return computing<U64, U64>([](U64 a, U64 b) { return a + b; });
  if (name == "sub") return computing<U64, U64>([](U64 a, U64 b) { return a - b; });
  if (name == "neg") return computing<U64>([](U64 a) { return 0 - a; });
  if (name == "and") return computing<U64, U64>([](U64 a, U64 b) { return a & b; });
  if (name == "or") return computing<U64, U64>([](U64 a, U64 b) { return a | b; });
  if (name == "xor") return computing<U64, U64>([](U64 a, U64 b) { return a ^ b; });
  if (name == "not") return computing<U64>([](U64 a) { return ~a; });
  if (name == "abs") return computing<T>([](T a) { return a > 0 ? U64(a) : 0 - U64(a); });
  if (name == "min") return computing<T, T>([](T a, T b) { return std::min(a, b); });
  if (name == "max") return computing<T, T>([](T a, T b) { return std::max(a, b); });
  if (name == "div") return computing<T, T>([](T a, T b) { return isDivisible(a, b) ? T(a / b) : T(-1); });
  if (name == "rem") return computing<T, T>([](T a, T b) { return isDivisible(a, b) ? T(a % b) : T(-1); });
  if (name == "shl") return computing<U64, U32>([](U64 a, U32 by) { return by < bits ? a << by : 0; });
  if (name == "shr")
    return computing<T, U32>([](T a, U32 by) { return T(by < bits ? a >> by : a >> (bits - 1) >> 1); });
  if (name == "popc") return computing<T>([](T a) { return std::popcount(std::make_unsigned_t<T>(a)); });
  if (name == "clz") return computing<T>([](T a) { return std::countl_zero(std::make_unsigned_t<T>(a)); });
  return decodeProduct<T>(opcode);
}

U64 lowBits(U32 count) { return count >= 64 ? ~U64{0} : (U64{1} << count) - 1; }

/// Each digit of the selector picks one of the eight bytes, or with its highest bit that byte's sign.
U32 permuteBytes(U32 low, U32 high, U32 selector) {
  U32 result = 0;
  for (int place = 0; place < 4; ++place, selector >>= 4) {
    const U32 byte = (U64{high} << 32 | low) >> 8 * (selector & 7) & 0xFF;
    result |= ((selector & 8) == 0 ? byte : (byte >> 7) * 0xFF) << 8 * place;
  }
  return result;
}

template <class T>
Step decodeBitField(std::string_view name) {
  if (name == "prmt") return computing<U32, U32, U32>([](U32 a, U32 b, U32 c) { return permuteBytes(a, b, c); });
  if (name == "bfi") {
    return computing<U64, U64, std::uint8_t, std::uint8_t>([](U64 field, U64 into, U32 first, U32 count) {
      const U64 mask = first < 64 ? lowBits(count) << first : 0;
      return (into & ~mask) | (field << first % 64 & mask);
    });
  }
  if (name != "bfe" || std::is_signed_v<T>) return nullptr;
  return computing<T, std::uint8_t, std::uint8_t>(
      [](T a, U32 first, U32 count) { return first < 64 ? U64(a) >> first & lowBits(count) : 0; });
}

Step decodePredicate(std::string_view name) {
  if (name == "mov") return computing<bool>([](bool a) { return a; });
  if (name == "not") return computing<bool>([](bool a) { return !a; });
  if (name == "and") return computing<bool, bool>([](bool a, bool b) { return a && b; });
  if (name == "or") return computing<bool, bool>([](bool a, bool b) { return a || b; });
  if (name == "xor") return computing<bool, bool>([](bool a, bool b) { return a != b; });
  return nullptr;
}

/// A comparison that ends in `u` also holds if either number is a NaN.
template <class T>
Step decodeComparison(std::string_view relation) {
  if (relation == "eq") return computing<T, T>([](T a, T b) { return a == b; });
  if (relation == "ne") return computing<T, T>([](T a, T b) { return a < b || a > b; });
  if (relation == "lt") return computing<T, T>([](T a, T b) { return a < b; });
  if (relation == "le") return computing<T, T>([](T a, T b) { return a <= b; });
  if (relation == "gt") return computing<T, T>([](T a, T b) { return a > b; });
  if (relation == "ge") return computing<T, T>([](T a, T b) { return a >= b; });
  if (relation == "equ") return computing<T, T>([](T a, T b) { return !(a < b || a > b); });
  if (relation == "neu") return computing<T, T>([](T a, T b) { return a != b; });
  if (relation == "ltu") return computing<T, T>([](T a, T b) { return !(a >= b); });
  if (relation == "leu") return computing<T, T>([](T a, T b) { return !(a > b); });
  if (relation == "gtu") return computing<T, T>([](T a, T b) { return !(a <= b); });
  if (relation == "geu") return computing<T, T>([](T a, T b) { return !(a < b); });
  if (relation == "nan") return computing<T, T>([](T a, T b) { return !(a < b || a >= b); });
  if (relation == "num") return computing<T, T>([](T a, T b) { return a < b || a >= b; });
  return nullptr;
}

/// A whole float as a `To`. An integer stops at the ends of its range, and a NaN becomes 0.
template <class To, class From>
To fromWhole(From whole) {
  if constexpr (std::is_integral_v<To>) {
    if (std::isnan(whole)) return 0;
    if (whole <= static_cast<From>(std::numeric_limits<To>::min())) return std::numeric_limits<To>::min();
    if (whole >= static_cast<From>(std::numeric_limits<To>::max())) return std::numeric_limits<To>::max();
  }
  return static_cast<To>(whole);
}

template <class To, class From>
Step decodeConversion(Opcode& opcode) {
  if constexpr (std::is_floating_point_v<From>) {
    if (opcode.take("rzi")) return computing<From>([](From a) { return fromWhole<To>(std::trunc(a)); });
    if (opcode.take("rmi")) return computing<From>([](From a) { return fromWhole<To>(std::floor(a)); });
    if (opcode.take("rpi")) return computing<From>([](From a) { return fromWhole<To>(std::ceil(a)); });
    if (opcode.take("rni")) return computing<From>([](From a) { return fromWhole<To>(std::nearbyint(a)); });
  }
  if constexpr (std::is_floating_point_v<To>) opcode.take("rn");
  return computing<From>([](From a) { return static_cast<To>(a); });
}

}  // namespace

Step decodeArithmetic(Opcode& opcode) {
  const std::string_view type = opcode.takeLast();
  if (type == "pred") return decodePredicate(opcode.name);
  return withType(type, [&]<class T>() -> Step {
    if (opcode.name == "mov") return computing<U64>([](U64 a) { return a; });
    if (opcode.name == "selp") return computing<U64, U64, bool>([](U64 a, U64 b, bool first) { return first ? a : b; });
    if (opcode.name == "setp") return decodeComparison<T>(opcode.takeLast());
    if (opcode.name == "cvt")
      return withType(opcode.takeLast(), [&]<class To>() { return decodeConversion<To, T>(opcode); });
    if constexpr (std::is_floating_point_v<T>) {
      return decodeFloat<T>(opcode);
    } else if constexpr (sizeof(T) > 1) {
      const Step step = decodeBitField<T>(opcode.name);
      return step != nullptr ? step : decodeInteger<T>(opcode);
    }
    return nullptr;
  });
}

}  // namespace trimlab::ptx

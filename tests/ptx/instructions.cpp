// The instructions that reach memory, change the flow or involve other threads; and the choice among all families.
#include "core/support/text.hpp"
#include "tests/ptx/opcode.hpp"

namespace trimlab::ptx {
namespace {

template <class T, Space In>
void load(Thread& thread, const Instruction& instruction) {
  const auto address = thread.read<std::uint64_t>(instruction.operands[instruction.width]);
  const std::byte* source = thread.reach(In, address, instruction.width * sizeof(T), false);
  for (int i = 0; i < instruction.width; ++i) {
    T value;
    std::memcpy(&value, source + i * sizeof(T), sizeof(T));
    thread.write(instruction.operands[i], value);
  }
}

template <class T, Space In>
void store(Thread& thread, const Instruction& instruction) {
  const auto address = thread.read<std::uint64_t>(instruction.operands[0]);
  std::byte* target = thread.reach(In, address, instruction.width * sizeof(T), true);
  for (int i = 0; i < instruction.width; ++i) {
    const T value = thread.read<T>(instruction.operands[i + 1]);
    std::memcpy(target + i * sizeof(T), &value, sizeof(T));
  }
}

/// Only one thread runs at a time, so any step is atomic. `atom` gives the value before as its first operand, and `red`
/// gives nothing.
template <class T, Space In, class Combine, int AddressAt>
void combineAtomically(Thread& thread, const Instruction& instruction) {
  std::byte* target = thread.reach(In, thread.read<std::uint64_t>(instruction.operands[AddressAt]), sizeof(T), true);
  T before;
  std::memcpy(&before, target, sizeof(T));
  const T after = Combine()(before, thread.read<T>(instruction.operands[AddressAt + 1]));
  std::memcpy(target, &after, sizeof(T));
  if (AddressAt > 0) thread.write(instruction.operands[0], before);
}

template <class T, Space In, class Combine>
Step atomic(const Opcode& opcode, Combine /*combine*/) {
  return opcode.name == "atom" ? combineAtomically<T, In, Combine, 1> : combineAtomically<T, In, Combine, 0>;
}

template <Space In>
Step decodeAccess(Opcode& opcode) {
  // Memory is coherent here, so orderings and cache hints change nothing.
  opcode.takeOneOf({"acquire", "release", "relaxed", "volatile", "nc"});
  opcode.take("gpu");
  opcode.takeOneOf({"v2", "v4"});
  return withType(opcode.takeLast(), [&]<class T>() -> Step {
    if (opcode.name == "ld") return load<T, In>;
    if (opcode.name == "st") return store<T, In>;
    if (opcode.take("add")) return atomic<T, In>(opcode, [](T a, T b) { return T(a + b); });
    if (opcode.take("exch")) return atomic<T, In>(opcode, [](T /*a*/, T b) { return b; });
    if constexpr (std::is_integral_v<T>) {
      if (opcode.take("and")) return atomic<T, In>(opcode, [](T a, T b) { return T(a & b); });
      if (opcode.take("xor")) return atomic<T, In>(opcode, [](T a, T b) { return T(a ^ b); });
    }
    if (opcode.take("max")) return atomic<T, In>(opcode, [](T a, T b) { return std::max(a, b); });
    return nullptr;
  });
}

Step decodeAccess(Opcode& opcode) {
  if (opcode.take("global")) return decodeAccess<Space::global>(opcode);
  if (opcode.take("local")) return decodeAccess<Space::local>(opcode);
  if (opcode.take("shared")) return decodeAccess<Space::shared>(opcode);
  if (opcode.take("param")) return decodeAccess<Space::param>(opcode);
  return decodeAccess<Space::generic>(opcode);
}

/// To or from a generic address. One that is taken into the wrong space fails when it is used.
template <std::uint64_t Window>
Step convertAddress(bool toSpace) {
  if (toSpace) return computing<std::uint64_t>([](std::uint64_t address) { return address - Window; });
  return computing<std::uint64_t>([](std::uint64_t offset) { return offset + Window; });
}

Step decodeAddressConversion(Opcode& opcode) {
  const bool toSpace = opcode.take("to");
  opcode.take("u64");
  if (opcode.take("local")) return convertAddress<localWindow>(toSpace);
  if (opcode.take("shared")) return convertAddress<sharedWindow>(toSpace);
  return opcode.take("global") || opcode.take("param") ? convertAddress<0>(toSpace) : nullptr;
}

/// A `mov` that splits a register into a vector's equal parts, or joins them.
template <int Bits>
Step decodePacking(bool splits) {
  if (splits) {
    return [](Thread& thread, const Instruction& instruction) {
      const auto whole = thread.read<std::uint64_t>(instruction.operands[instruction.width]);
      for (int i = 0; i < instruction.width; ++i)
        thread.write(instruction.operands[i], whole >> Bits / instruction.width * i);
    };
  }
  return [](Thread& thread, const Instruction& instruction) {
    const int bits = Bits / instruction.width;
    std::uint64_t whole = 0;
    for (int i = 0; i < instruction.width; ++i)
      whole |= thread.read<std::uint64_t>(instruction.operands[i + 1]) % (std::uint64_t{1} << bits) << bits * i;
    thread.write(instruction.operands[0], whole);
  };
}

using Warp = std::span<Thread* const, lanesInWarp>;

/// The lane waits for the rest of its warp. Operand `MaskAt` has to name all of them.
template <int MaskAt, Thread::Exchange Exchange>
void meetWarp(Thread& thread, const Instruction& instruction) {
  if (thread.read<std::uint32_t>(instruction.operands[MaskAt]) != ~0U) throw Fault("only whole warps can exchange");
  thread.state = Thread::State::atWarpExchange;
  thread.exchange = Exchange;
}

enum class Shuffle : std::uint8_t { up, down, butterfly, index };

/// The operands are the result, whether its source was in range, the value, the lane or distance, and the bounds.
template <Shuffle Mode>
void shuffle(Warp warp, int lane, const Instruction& instruction) {
  Thread& thread = *warp[lane];
  const int given = thread.read<int>(instruction.operands[3]) & 31;
  const int bounds = thread.read<int>(instruction.operands[4]);
  const int segment = bounds >> 8 & 31;
  const int limit = (lane & segment) | (bounds & 31 & ~segment);
  const std::array sources{lane - given, lane + given, lane ^ given, (lane & segment) | (given & ~segment)};
  const int source = sources[static_cast<int>(Mode)];
  const bool inRange = Mode == Shuffle::up ? source >= limit : source <= limit;
  thread.write({sinkRegister}, warp[inRange ? source : lane]->read<std::uint32_t>(instruction.operands[2]));
  if (instruction.operands[1].slot != sinkRegister) thread.write(instruction.operands[1], inRange);
}

void ballot(Warp warp, int lane, const Instruction& instruction) {
  std::uint32_t votes = 0;
  for (int other = 0; other < lanesInWarp; ++other)
    votes |= static_cast<std::uint32_t>(warp[other]->read<bool>(instruction.operands[1])) << other;
  warp[lane]->write({sinkRegister}, votes);
}

Step decodeExchange(Opcode& opcode) {
  if (!opcode.take("sync") || !opcode.take("b32")) return nullptr;
  if (opcode.take("up")) return meetWarp<5, shuffle<Shuffle::up>>;
  if (opcode.take("down")) return meetWarp<5, shuffle<Shuffle::down>>;
  if (opcode.take("bfly")) return meetWarp<5, shuffle<Shuffle::butterfly>>;
  if (opcode.take("idx")) return meetWarp<5, shuffle<Shuffle::index>>;
  return opcode.take("ballot") ? meetWarp<2, ballot> : nullptr;
}

template <Thread::State State>
void pause(Thread& thread, const Instruction& /*instruction*/) {
  thread.state = State;
}

void branch(Thread& thread, const Instruction& instruction) {
  thread.next = &thread.function().instructions[instruction.operands[0].constant];
}

void callFunction(Thread& thread, const Instruction& instruction) {
  thread.call(thread.function().calls[instruction.operands[0].constant]);
}

void returnFromFunction(Thread& thread, const Instruction& /*instruction*/) { thread.leave(); }

Step decodeAny(Opcode& opcode) {
  const std::string_view name = opcode.name;
  opcode.take("uni");
  if (name == "bra") return branch;
  if (name == "call") return callFunction;
  if (name == "ret") return returnFromFunction;
  if (name == "bar" && opcode.take("sync")) return pause<Thread::State::atBarrier>;
  if (name == "nanosleep" && opcode.take("u32")) return pause<Thread::State::sleeping>;
  if (name == "ld" || name == "st" || name == "atom" || name == "red") return decodeAccess(opcode);
  if (name == "cvta") return decodeAddressConversion(opcode);
  if (name == "shfl" || name == "vote") return decodeExchange(opcode);
  if (opcode.vectorAt < 0) return decodeArithmetic(opcode);
  if (name == "mov" && opcode.take("b32")) return decodePacking<32>(opcode.vectorAt == 0);
  return name == "mov" && opcode.take("b64") ? decodePacking<64>(opcode.vectorAt == 0) : nullptr;
}

/// Divisions and roots are sequences of plain instructions. Moves are not arithmetic.
std::uint8_t doublesOf(const Opcode& opcode) {
  static const std::map<std::string_view, std::uint8_t> special{{"div", 8}, {"sqrt", 8}, {"rcp", 5}, {"neg", 0},
                                                                {"mov", 0}, {"selp", 0}, {"ld", 0},  {"st", 0}};
  if (std::find(opcode.modifiers.begin(), opcode.modifiers.end(), "f64") == opcode.modifiers.end()) return 0;
  return special.contains(opcode.name) ? special.at(opcode.name) : 1;
}

}  // namespace

void decode(std::string_view opcode, int vectorAt, int vectorWidth, Instruction& instruction) {
  const std::vector<std::string_view> parts = split(opcode, '.');
  Opcode left{parts[0], {parts.begin() + 1, parts.end()}, vectorAt};
  instruction.doubles = doublesOf(left);
  instruction.width = vectorWidth;
  instruction.step = decodeAny(left);
  if (!left.modifiers.empty()) instruction.step = nullptr;
}

}  // namespace trimlab::ptx

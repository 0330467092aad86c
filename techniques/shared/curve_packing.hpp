// True curves as the words that `shaders/trims/curves.glsl` reads. The techniques that search such curves store them
// alike, and take an 8-byte pair for each node, cell or entry of their own, so that their sizes can be compared.
//
// A chain of curves is a run of 16-byte joints: u, v, the texel of the inner control points of the curve that starts
// there, and that curve's degree and band. The degree is 0 where the chain ends. An inner point is a texel (w du, w dv,
// w), relative to the curve's start, with the weights at its ends made 1. Offsets count from the start of the face's
// data.
#pragma once

#include <bit>
#include <cstdint>

#include "techniques/shared/unit_loops.hpp"

namespace trimlab {

using Word = std::uint32_t;
using Words = std::vector<Word>;

struct PackedFace {
  /// Whole texels of four words.
  Words words;
  /// The shader gets this number with the face's first texel.
  int count = 0;
};

/// The bits of the nearest float.
inline Word wordOf(double value) { return std::bit_cast<Word>(static_cast<float>(value)); }

/// Appends the joints of the chains and then their inner points. Returns the texel of each chain's first joint.
std::vector<int> appendChains(Words& words, const std::vector<const std::vector<MonotoneCurve>*>& chains);
std::vector<int> appendChains(Words& words, const std::vector<MonotoneLoop>& chains);

/// Nothing but the chains. `count` is the number of their joints.
PackedFace packChains(const std::vector<MonotoneLoop>& chains);

/// Where its box is the unit square and its chord the diagonal, the least and the most of x - y along a curve: two
/// lines beside the chord, between which it stays. After Sloup and Havran.
glm::dvec2 bandOf(const MonotoneCurve& curve);

}  // namespace trimlab

#include "core/compile/cover_map.hpp"

#include <algorithm>
#include <array>

namespace trimlab {
namespace {

/// Follows pieces through the cells, in whose units it works.
class CoverTracer {
 public:
  static constexpr int side = CoverMap::side;

  CoverTracer(const MonotoneLoops& loops, const Box2& domain) : loops_(loops), domain_(domain) {}

  void add(const TrimPiece& piece) { trace(piece, 0, 1, at(piece, 0), at(piece, 1)); }

  std::vector<std::uint64_t> rows() const {
    std::vector<std::uint64_t> words(2 * side);
    for (int row = 0; row < side; ++row) {
      words[row] = parity_[row] & ~touched_[row];
      words[side + row] = ~parity_[row] & ~touched_[row];
    }
    return words;
  }

 private:
  glm::dvec2 at(const TrimPiece& piece, double t) const {
    return (loops_.at(piece, t) - domain_.min) / domain_.size() * static_cast<double>(side);
  }

  void trace(const TrimPiece& piece, double from, double to, const glm::dvec2& start, const glm::dvec2& end) {
    const Box2 box = Box2::around(start, end);
    if (std::min(box.size().x, box.size().y) > 0.5 && to - from > 1e-9) {
      const double half = (from + to) / 2;
      const glm::dvec2 middle = at(piece, half);
      trace(piece, from, half, start, middle);
      return trace(piece, half, to, middle, end);
    }
    // The border of the domain leaves the cells along it whole.
    constexpr double slack = 1e-9 * side;
    const bool onBorder = std::min(box.max.x, box.max.y) <= slack || std::max(box.min.x, box.min.y) >= side - slack;
    const glm::ivec2 first = glm::clamp(box.min - 1e-4, 0.0, side - 1.0);
    const glm::ivec2 last = glm::clamp(box.max + 1e-4, 0.0, side - 1.0);
    for (int row = first.y; row <= last.y; ++row) {
      if (!onBorder) touched_[row] |= CoverMap::bitsFromTo(first.x, last.x);
      const bool crosses = (start.y < row + 0.5) != (end.y < row + 0.5);
      if (crosses && box.min.x < side - slack) parity_[row] ^= CoverMap::bitsFromTo(first.x, side - 1);
    }
  }

  const MonotoneLoops& loops_;
  Box2 domain_;
  std::array<std::uint64_t, side> touched_{};
  /// Of the crossings to the left, along the middle of each row.
  std::array<std::uint64_t, side> parity_{};
};

}  // namespace

std::vector<std::uint64_t> makeCoverMap(const MonotoneLoops& loops, const PatchGrid& grid) {
  const auto isComplete = [](const Patch& patch) { return patch.coverage == Coverage::complete; };
  if (std::all_of(grid.patches.begin(), grid.patches.end(), isComplete)) return {};
  CoverTracer tracer(loops, grid.domain());
  for (const TrimPiece& piece : loops.pieces) tracer.add(piece);
  return tracer.rows();
}

}  // namespace trimlab

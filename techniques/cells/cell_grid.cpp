#include "techniques/cells/cell_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>
#include "techniques/cells/arcs.hpp"
#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::cells {
namespace {

class CellWriter {
 public:
  explicit CellWriter(const glm::ivec2& size)
      : size_(size), cells_(size.x * size.y), flips_((size.x + 1) * size.y), spans_(size.y) {}

  void add(const Arc& arc) {
    const int firstRow = cellOf(arc.start.y - margin, 1), lastRow = cellOf(arc.end.y + margin, 1);
    findSpans(arc, firstRow, lastRow);
    nodesOfArc_.clear();
    for (int row = firstRow; row <= lastRow; ++row) {
      // Parities are worked out on the row's middle line. For the cells to its left, the arc is two steps in v.
      const double middle = (row + 0.5) * CellGrid::extent / size_.y;
      const glm::bvec2 below(arc.start.y < middle, arc.end.y < middle);
      flips_[row * (size_.x + 1) + spans_[row].x] ^= below.x != below.y ? 1 : 0;
      for (int column = spans_[row].x; column <= spans_[row].y; ++column) {
        const glm::bvec2 flagged(isRightOf(arc.start, column), isRightOf(arc.end, column));
        unsigned& cell = cells_[row * size_.x + column];
        cell ^= (flagged.x && below.x) != (flagged.y && below.y) ? 1 : 0;
        prepend(cell, arc, flagged);
      }
    }
  }

  CellGrid finish() const {
    const int bits = static_cast<int>(std::bit_ceil(std::bit_width(2 * nodes_.size() - 1) + 0UL));
    CellGrid grid{size_, bits, sizeOf(nodes_), {nodes_.rbegin(), nodes_.rend()}};
    grid.texels.resize(nodes_.size() + (cells_.size() * bits + 127) / 128, glm::uvec4(0));
    for (int row = 0; row < size_.y; ++row) {
      unsigned parity = 0;
      for (int column = size_.x - 1; column >= 0; --column) {
        parity ^= flips_[row * (size_.x + 1) + column + 1];
        const int cell = row * size_.x + column, bit = cell * bits;
        grid.texels[grid.nodeCount + bit / 128][bit / 32 % 4] |= (cells_[cell] ^ parity) << bit % 32;
      }
    }
    return grid;
  }

 private:
  /// More than the shader's rounding.
  static constexpr double margin = 0.1;

  int cellOf(double at, int axis) const {
    return std::clamp(static_cast<int>(at / CellGrid::extent * size_[axis]), 0, size_[axis] - 1);
  }
  bool isRightOf(const glm::dvec2& joint, int column) const {
    return joint.x == CellGrid::extent || cellOf(joint.x, 0) > column;
  }

  /// The first and the last column that the arc can touch in each row. One on the right border touches none.
  void findSpans(const Arc& arc, int firstRow, int lastRow) {
    std::fill(&spans_[firstRow], &spans_[lastRow] + 1, glm::ivec2(size_.x, -1));
    if (arc.start.x == CellGrid::extent && arc.end.x == CellGrid::extent) return;
    const glm::dvec2 chord = arc.end - arc.start;
    const glm::dvec2 cells = glm::abs(chord) / CellGrid::extent * glm::dvec2(size_);
    const int steps = 1 + static_cast<int>(4 * (cells.x + cells.y));
    const double sag = glm::length(chord) * (std::abs(arc.bow.x) + 2 * std::abs(arc.bow.y)) / (4 * steps * steps);
    glm::dvec2 last = arc.start;
    for (int step = 1; step <= steps; ++step) {
      const glm::dvec2 next = arc.at(static_cast<double>(step) / steps);
      const Box2 box = Box2::around(std::exchange(last, next), next).grown(glm::dvec2(sag + 2 * margin));
      for (int row = std::max(firstRow, cellOf(box.min.y, 1)); row <= std::min(lastRow, cellOf(box.max.y, 1)); ++row) {
        spans_[row] = {std::min(spans_[row].x, cellOf(box.min.x, 0)), std::max(spans_[row].y, cellOf(box.max.x, 0))};
      }
    }
  }

  /// Cells whose lists are the same so far go on sharing them.
  void prepend(unsigned& cell, const Arc& arc, const glm::bvec2& flagged) {
    const auto word = [](const glm::dvec2& pair) {
      return (static_cast<int>(pair.x) & 0xFFFFU) | static_cast<unsigned>(static_cast<int>(pair.y)) << 16;
    };
    const unsigned link = cell >> 1 << 2 | (flagged.y ? 2 : 0) | (flagged.x ? 1 : 0);
    const auto [node, isNew] = nodesOfArc_.try_emplace(link, sizeOf(nodes_));
    if (isNew) nodes_.emplace_back(word(arc.start), word(arc.end), word(arc.bow / Arc::bowStep), link);
    cell = node->second << 1 | (cell & 1);
  }

  glm::ivec2 size_;
  std::vector<unsigned> cells_;
  std::vector<glm::uvec4> nodes_{glm::uvec4(0)};
  /// The current arc's nodes, by their last words.
  std::map<unsigned, unsigned> nodesOfArc_;
  /// For each row and column, whether the parity flips for all cells to the left of it.
  std::vector<std::uint8_t> flips_;
  std::vector<glm::ivec2> spans_;
};

}  // namespace

unsigned CellGrid::cell(int index) const {
  const int bit = index * cellBits;
  return texels[nodeCount + bit / 128][bit / 32 % 4] >> bit % 32 & ~0U >> (32 - cellBits);
}

CellGrid buildCells(const MonotoneLoops& loops, const Box2& window, double error) {
  constexpr double extent = CellGrid::extent;
  std::vector<Arc> arcs;
  for (const std::vector<glm::vec2>& polygon : rasterPolygons(loops, window, glm::dvec2(extent), error / 4))
    fitArcs(polygon, 0.7 * error, arcs);
  // No ray towards +u from within the tile meets these.
  std::erase_if(arcs, [](const Arc& arc) {
    return std::max(arc.start.x, arc.end.x) == 0 || arc.end.y == 0 || arc.start.y == extent;
  });
  const auto inner =
      std::count_if(arcs.begin(), arcs.end(), [](const Arc& arc) { return std::min(arc.start.x, arc.end.x) < extent; });
  const double side = std::min(3.5 * std::sqrt(static_cast<double>(inner)), extent / (16 * error));
  CellWriter writer(glm::ivec2(inner < 2 ? 1 : std::clamp(static_cast<int>(side), 1, 1024)));
  for (const Arc& arc : arcs) writer.add(arc);
  return writer.finish();
}

}  // namespace trimlab::techniques::cells

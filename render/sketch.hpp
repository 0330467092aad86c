#pragma once

#include <array>
#include <string>
#include <vector>

#include <algorithm>
#include <cmath>
#include "core/math/box.hpp"

namespace trimlab {

/// What a domain view shows of one placement. The face's domain runs from 0 to 1.
struct SketchRequest {
  int placement;
  Box2 window;
  /// Lines that are closer together than this cannot be told apart.
  glm::dvec2 finest;
};

/// A trimming technique's structure, for drawing over the loops.
struct Sketch {
  enum class Fill : std::uint8_t { outside, inside, curves };
  struct Cell {
    Box2 box;
    Fill fill;
  };

  void addCell(const Box2& box, bool hasCurves, bool inside) {
    cells.push_back({box, hasCurves ? Fill::curves : (inside ? Fill::inside : Fill::outside)});
  }

  std::string caption;
  std::vector<Cell> cells;
  std::vector<std::array<glm::dvec2, 2>> lines;
  std::vector<glm::dvec2> dots;
};

/// Of `count` lines across a box, at (i + `offset`) / `count` along `axis`, visits as many as the request can show.
/// Returns the stride.
template <class Visit>
int forEachLineInView(const SketchRequest& request, const Box2& box, int axis, int count, double offset,
                      const Visit& visit) {
  const double spacing = box.size()[axis] / count;
  const int stride = static_cast<int>(std::clamp(std::ceil(request.finest[axis] / spacing), 1.0, 1e9));
  const Box2 shown = box.intersection(request.window);
  for (int i = 0; i < count && !shown.empty(); i += stride) {
    std::array line{shown.min, shown.max};
    line[0][axis] = line[1][axis] = box.min[axis] + (i + offset) * spacing;
    if (shown.contains(line[0])) visit(i, line);
  }
  return stride;
}

}  // namespace trimlab

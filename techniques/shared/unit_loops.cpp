#include "techniques/shared/unit_loops.hpp"

#include <utility>

namespace trimlab {
namespace {

/// Follows one loop, and keeps the corners of its polygon.
class PolygonTracer {
 public:
  PolygonTracer(const MonotoneLoops& loops, const Box2& window, const glm::dvec2& size, double error)
      : loops_(loops), origin_(window.min), scale_(size / window.size()), raster_{{0, 0}, size}, error_(error) {}

  /// Pieces of one chain. Where they miss the window, their chord will do.
  void addRun(int first, int last) {
    if (last - first == 1) return add(loops_.pieces[first], 0, 1);
    const glm::dvec2 start = at(loops_.pieces[first], 0), end = at(loops_.pieces[last - 1], 1);
    if (!Box2::around(start, end).touches(raster_)) return addLine(start, end);
    addRun(first, (first + last) / 2);
    addRun((first + last) / 2, last);
  }

  void add(const TrimPiece& piece, double from, double to) {
    constexpr int mostSteps = 16;
    const glm::dvec2 start = at(piece, from);
    const bool matters = piece.degree > 1 && Box2::around(start, at(piece, to)).touches(raster_);
    const double steps = matters ? (to - from) * std::sqrt(glm::length(piece.bend * scale_) / (8 * error_)) : 0;
    if (steps > mostSteps && to - from > 1e-14) {
      add(piece, from, (from + to) / 2);
      add(piece, (from + to) / 2, to);
      return;
    }
    const int count = std::clamp(static_cast<int>(std::ceil(steps)), 1, mostSteps);
    glm::dvec2 last = start;
    for (int step = 1; step <= count; ++step) {
      const glm::dvec2 next = at(piece, between(from, to, static_cast<double>(step) / count));
      addLine(std::exchange(last, next), next);
    }
  }

  std::vector<glm::vec2> take() { return std::exchange(corners_, {}); }

 private:
  glm::dvec2 at(const TrimPiece& piece, double t) const { return (loops_.at(piece, t) - origin_) * scale_; }

  /// Clamping bends a line wherever it crosses the line of a border.
  void addLine(const glm::dvec2& from, const glm::dvec2& to) {
    std::array<double, 4> bends{};
    for (int side = 0; side < 4; ++side) {
      const int axis = side / 2;
      const double level = side % 2 == 0 ? 0 : raster_.max[axis];
      bends[side] = (from[axis] < level) != (to[axis] < level) ? (level - from[axis]) / (to[axis] - from[axis]) : 1;
    }
    std::sort(bends.begin(), bends.end());
    for (const double s : bends) {
      if (s < 1) addCorner(from + (to - from) * s);
    }
    addCorner(to);
  }

  void addCorner(const glm::dvec2& point) {
    const glm::vec2 corner = glm::clamp(point, raster_.min, raster_.max);
    // A corner between two others on one line of the border adds nothing.
    const auto isStraight = [&](int axis) {
      return corners_.size() >= 2 && corner[axis] == corners_.back()[axis] && corner[axis] == corners_.end()[-2][axis];
    };
    if (isStraight(0) || isStraight(1)) corners_.pop_back();
    corners_.push_back(corner);
  }

  const MonotoneLoops& loops_;
  glm::dvec2 origin_;
  glm::dvec2 scale_;
  Box2 raster_;
  double error_;
  std::vector<glm::vec2> corners_;
};

}  // namespace

std::vector<MonotoneLoop> unitLoops(const CompiledFace& face) {
  std::vector<MonotoneLoop> loops;
  if (face.grid.patches.empty()) return loops;
  const Box2 domain = face.grid.domain();
  int next = 0;
  for (const int end : face.loops.loopEnds) {
    MonotoneLoop& loop = loops.emplace_back();
    for (; next < end; ++next) {
      const TrimPiece& piece = face.loops.pieces[next];
      MonotoneCurve curve{.isBridge = piece.isBridge};
      for (int i = 0; i <= piece.degree; ++i) {
        const glm::dvec3& point = face.loops.points[piece.firstPoint + i];
        glm::dvec2 unit = (glm::dvec2(point) - domain.min) / domain.size();
        if (i == 0 || i == piece.degree) unit = {snappedToFloat(unit.x), snappedToFloat(unit.y)};
        curve.points.emplace_back(unit, point.z);
      }
      if (curve.start() != curve.end()) loop.push_back(std::move(curve));
    }
    if (loop.empty()) loops.pop_back();
  }
  return loops;
}

bool isOnSideOfDomain(const MonotoneCurve& curve) {
  const Box2 box = curve.bounds();
  return box.max.x <= 0 || box.min.x >= 1 || box.max.y <= 0 || box.min.y >= 1;
}

std::vector<MonotoneLoop> chainsWithout(const std::vector<MonotoneLoop>& loops,
                                        const std::function<bool(const MonotoneCurve&)>& isLeftOut) {
  std::vector<MonotoneLoop> chains;
  for (const MonotoneLoop& loop : loops) {
    bool goesOn = false;
    for (const MonotoneCurve& curve : loop) {
      const bool isKept = !isLeftOut(curve);
      if (isKept && !goesOn) chains.emplace_back();
      if (isKept) chains.back().push_back(curve);
      goesOn = isKept;
    }
  }
  return chains;
}

std::vector<std::vector<glm::vec2>> rasterPolygons(const MonotoneLoops& loops, const Box2& window,
                                                   const glm::dvec2& size, double error) {
  std::vector<std::vector<glm::vec2>> polygons;
  PolygonTracer tracer(loops, window, size, error);
  auto chain = loops.chains.begin();
  for (const int end : loops.loopEnds) {
    for (; chain != loops.chains.end() && chain->firstPiece < end; ++chain)
      tracer.addRun(chain->firstPiece, chain->firstPiece + chain->pieceCount);
    if (std::vector<glm::vec2> polygon = tracer.take(); polygon.size() >= 3) polygons.push_back(std::move(polygon));
  }
  return polygons;
}

}  // namespace trimlab

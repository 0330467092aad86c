#include "core/measure/distance.hpp"

#include <queue>

#include "core/math/box_tree.hpp"

namespace trimlab {
namespace {

/// A curve is a surface with no width, and a vertex one with no length either.
struct Cell {
  /// In the model's space.
  Surface bezier;
  /// Null if all of it counts.
  const MonotoneLoops* loops;

  /// With derivatives for shares of its sides.
  SurfacePoint at(const glm::dvec2& shares) const {
    const Box2 domain = bezier.domain();
    const SurfacePoint point =
        bezier.view().evaluate(domain.min + shares * domain.size(), {bezier.knots[0].degree, bezier.knots[1].degree});
    return {point.position, point.alongU * domain.size().x, point.alongV * domain.size().y};
  }
  /// A point on a seam counts, so it is tested a little way in.
  bool holds(const glm::dvec2& shares) const {
    return loops == nullptr ||
           loops->encloses(bezier.domain().min + glm::clamp(shares, 1e-9, 1 - 1e-9) * bezier.domain().size());
  }
};

/// The most by which a row of control points along an axis is longer than its chord, as a ratio.
double windingAlong(const Surface& bezier, int axis) {
  const double rounding = 1e-9 * bezier.controlBounds().diagonal() + 1e-300;
  double most = 1;
  for (int row = 0; row < bezier.count(1 - axis); ++row) {
    const auto at = [&](int i) { return glm::dvec3(axis == 0 ? bezier.point(i, row) : bezier.point(row, i)); };
    double length = 0;
    for (int i = 1; i < bezier.count(axis); ++i) length += glm::distance(at(i - 1), at(i));
    most = std::max(most, length / (glm::distance(at(0), at(bezier.count(axis) - 1)) + rounding));
  }
  return most;
}

class CellMaker {
 public:
  explicit CellMaker(const Scene& scene) : scene_(scene) {}

  std::vector<Cell> cellsOf(const Feature& feature) && {
    if (feature.kind == Feature::Kind::vertex) addCurve(Curve3::line(feature.point, feature.point));
    if (feature.kind == Feature::Kind::edge) addCurve(feature.curve.spline);
    if (feature.kind == Feature::Kind::face) addFace(feature.placement);
    if (feature.kind == Feature::Kind::part) {
      const int instance = feature.placement.instance;
      for (const int face : scene_.model().parts[scene_.model().instances[instance].part].faces)
        addFace({face, instance});
    }
    return std::move(cells_);
  }

 private:
  void addCurve(const Curve3& curve) {
    for (Surface& bezier : Surface::extrusion(curve, glm::dvec3(0), 0, 1).bezierPatches())
      add(std::move(bezier), nullptr);
  }

  void addFace(const FacePlacement& placement) {
    const CompiledFace& compiled = scene_.compiled(placement.face);
    if (compiled.grid.patches.empty()) return;
    Surface surface = scene_.model().faces[placement.face].surface.cut(compiled.grid.domain());
    for (glm::dvec4& point : surface.points)
      point = {transformPoint(scene_.model().instances[placement.instance].modelFromPart, point), point.w};
    for (Surface& bezier : surface.bezierPatches()) add(std::move(bezier), &compiled);
    for (const SpaceCurve& edge : edgesOf(scene_, placement)) addCurve(edge.spline);
  }

  static Coverage coverageOf(const Box2& uv, const CompiledFace* face) {
    if (face == nullptr || face->cover.empty()) return Coverage::complete;
    const Box2 domain = face->grid.domain();
    return CoverMap{face->cover.data()}.over(
        {(uv.min - domain.min) / domain.size(), (uv.max - domain.min) / domain.size()});
  }

  void add(Surface bezier, const CompiledFace* face, int halvingsLeft = 10) {
    // That of an arc of about 20 degrees.
    constexpr double mostWinding = 1.015;
    const Box2 domain = bezier.domain();
    const Coverage coverage = coverageOf(domain, face);
    if (coverage == Coverage::empty) return;
    const glm::dvec2 winding(windingAlong(bezier, 0), windingAlong(bezier, 1));
    const int axis = winding.x >= winding.y ? 0 : 1;
    if (winding[axis] <= mostWinding || halvingsLeft == 0) {
      cells_.push_back({std::move(bezier), face != nullptr && coverage == Coverage::trimmed ? &face->loops : nullptr});
      return;
    }
    add(bezier.cut(axis, domain.min[axis], domain.centre()[axis]), face, halvingsLeft - 1);
    add(bezier.cut(axis, domain.centre()[axis], domain.max[axis]), face, halvingsLeft - 1);
  }

  const Scene& scene_;
  std::vector<Cell> cells_;
};

/// Minimises half the squared distance between two cells, over the shares of their four sides.
class CellPair {
 public:
  CellPair(const Cell& first, const Cell& second) : first_(first), second_(second) {}

  /// Nothing if the nearest points are trimmed away.
  std::optional<Separation> nearest() const {
    constexpr int mostSteps = 100;
    State state = stateAt(glm::dvec4(0.5));
    double damping = 1e-3;
    glm::dmat4 hessian = hessianAt(state);
    for (int step = 0; step < mostSteps && damping < 1e8; ++step) {
      const State next = stateAt(stepFrom(state, hessian, damping));
      if (glm::distance(next.shares, state.shares) < 1e-13 && damping <= 1e-3) break;
      if (!(next.points.length() < state.points.length())) {
        damping = std::max(damping * 100, 1e-8);
        continue;
      }
      state = next;
      hessian = hessianAt(state);
      damping /= 30;
    }
    const glm::dvec4& shares = state.shares;
    if (!first_.holds({shares.x, shares.y}) || !second_.holds({shares.z, shares.w})) return std::nullopt;
    return state.points;
  }

 private:
  struct State {
    glm::dvec4 shares;
    Separation points;
    glm::dvec4 gradient;
    /// The squared lengths of the four derivatives.
    glm::dvec4 speeds;
  };

  State stateAt(const glm::dvec4& shares) const {
    const SurfacePoint a = first_.at({shares.x, shares.y}), b = second_.at({shares.z, shares.w});
    const glm::dmat4x3 derivatives(a.alongU, a.alongV, -b.alongU, -b.alongV);
    State state{shares, {a.position, b.position}, (a.position - b.position) * derivatives, {}};
    for (int i = 0; i < 4; ++i) state.speeds[i] = glm::dot(derivatives[i], derivatives[i]);
    return state;
  }

  glm::dmat4 hessianAt(const State& state) const {
    glm::dmat4 hessian(0);
    for (int i = 0; i < 4; ++i) {
      if (state.speeds[i] == 0) continue;
      const double step = state.shares[i] < 0.5 ? 1e-6 : -1e-6;
      hessian[i] = (stateAt(state.shares + step * glm::dmat4(1)[i]).gradient - state.gradient) / step;
    }
    return (hessian + glm::transpose(hessian)) / 2.0;
  }

  /// Levenberg and Marquardt's step. A share that presses against a side of its cell stays there.
  static glm::dvec4 stepFrom(const State& state, glm::dmat4 hessian, double damping) {
    const double fastest = std::max({state.speeds.x, state.speeds.y, state.speeds.z, state.speeds.w});
    glm::dvec4 scales(0);
    for (int i = 0; i < 4; ++i) {
      const bool isHeld = state.shares[i] == (state.gradient[i] > 0 ? 0 : 1) || state.speeds[i] <= 1e-24 * fastest;
      scales[i] = isHeld ? 0 : 1 / std::sqrt(state.speeds[i]);
    }
    hessian = glm::matrixCompMult(hessian, glm::outerProduct(scales, scales));
    for (int i = 0; i < 4; ++i) hessian[i][i] += scales[i] == 0 ? 1 : std::max(damping, 1e-12);
    return glm::clamp(state.shares - scales * (glm::inverse(hessian) * (scales * state.gradient)), 0.0, 1.0);
  }

  const Cell& first_;
  const Cell& second_;
};

BoxTree treeOver(const std::vector<Cell>& cells) {
  std::vector<Box3> boxes;
  boxes.reserve(cells.size());
  for (const Cell& cell : cells) boxes.push_back(cell.bezier.controlBounds());
  return BoxTree(boxes);
}

}  // namespace

Separation leastDistance(const Scene& scene, const Feature& first, const Feature& second) {
  const std::array cells{CellMaker(scene).cellsOf(first), CellMaker(scene).cellsOf(second)};
  if (cells[0].empty() || cells[1].empty()) return {first.point, second.point};
  const std::array trees{treeOver(cells[0]), treeOver(cells[1])};
  const double rounding = 1e-12 * (trees[0].nodes()[0].box.diagonal() + trees[1].nodes()[0].box.diagonal());
  // The least distance of two nodes' boxes, and the nodes.
  using Pair = std::pair<double, std::array<int, 2>>;
  std::priority_queue<Pair, std::vector<Pair>, std::greater<>> open;
  const auto offer = [&](const std::array<int, 2>& nodes) {
    const Box3 overlap = trees[0].nodes()[nodes[0]].box.intersection(trees[1].nodes()[nodes[1]].box);
    open.emplace(glm::length(glm::min(overlap.size(), 0.0)), nodes);
  };
  Separation best;
  for (offer({0, 0}); !open.empty() && open.top().first < best.length() - rounding;) {
    std::array<int, 2> nodes = open.top().second;
    open.pop();
    const BoxTree::Node &a = trees[0].nodes()[nodes[0]], &b = trees[1].nodes()[nodes[1]];
    if (a.isLeaf() && b.isLeaf()) {
      const std::optional<Separation> found = CellPair(cells[0][a.item], cells[1][b.item]).nearest();
      if (found && found->length() < best.length()) best = *found;
      continue;
    }
    const int side = b.isLeaf() || (!a.isLeaf() && a.box.diagonal() > b.box.diagonal()) ? 0 : 1;
    nodes[side] = (side == 0 ? a : b).children;
    offer(nodes);
    ++nodes[side];
    offer(nodes);
  }
  return best;
}

}  // namespace trimlab

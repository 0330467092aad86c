#include "core/brep/integrals.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "core/brep/scan_sides.hpp"

namespace trimlab {
namespace {

class FaceIntegrator {
 public:
  FaceIntegrator(const Face& face, const CompiledFace& compiled, const glm::dvec3& origin, const glm::dmat3& linear)
      : view_(face.surface.view()),
        loops_(compiled.loops),
        origin_(origin),
        linear_(linear),
        domain_(compiled.grid.domain()),
        breaks_{face.surface.knots[0].breaks(domain_.min.x, domain_.max.x),
                face.surface.knots[1].breaks(domain_.min.y, domain_.max.y)} {
    // The inner integral runs along the axis with fewer spans.
    inner_ = breaks_[1].size() < breaks_[0].size() ? 1 : 0;
    const int degree = face.surface.knots[inner_].degree;
    const bool isFlat = face.kind == SurfaceKind::plane && face.surface.points.size() == 4 && face.form;
    innerRule_ = gaussRule(isFlat ? 2 : std::max(2 * degree + 2, breaks_[inner_].size() > 8 ? 6 : 12));
    const double size = compiled.bounds.diagonal() * greatestStretch(glm::dmat4(linear));
    areaScale_ = 1e-8 * size * size;
    volumeScale_ = areaScale_ * (size + glm::length(linear * (compiled.bounds.centre() - origin)));
  }

  FaceIntegrals overFace() const {
    const ScanSides sides(loops_, inner_);
    FaceIntegrals sum;
    for (int piece = 0; piece < sizeOf(loops_.pieces); ++piece) {
      for (const PieceStretch& stretch : sides.stretchesOf(piece))
        sum.add(alongStretch(sides, piece, stretch), stretch.leaves ? 1 : -1);
    }
    return sum;
  }

 private:
  FaceIntegrals alongStretch(const ScanSides& sides, int index, const PieceStretch& stretch) const {
    const TrimPiece& piece = loops_.pieces[index];
    const int outer = 1 - inner_;
    const double start = loops_.at(piece, stretch.from)[outer], end = loops_.at(piece, stretch.to)[outer];
    std::vector<double> cuts{stretch.from, stretch.to};
    for (const double knot : breaks_[outer]) {
      if (knot > std::min(start, end) && knot < std::max(start, end)) cuts.push_back(sides.parameterAt(index, knot));
    }
    std::ranges::sort(cuts);
    const auto first = loops_.points.begin() + piece.firstPoint;
    const Curve2 bezier{KnotVector::bezier(piece.degree), {first, first + piece.degree + 1}};
    FaceIntegrals sum;
    for (int i = 1; i < sizeOf(cuts); ++i) refine(bezier, cuts[i - 1], cuts[i], 0, sum);
    return sum;
  }

  /// From the low side of the domain to `uv`, along the inner axis.
  FaceIntegrals upTo(const glm::dvec2& uv) const {
    FaceIntegrals sum;
    const std::vector<double>& breaks = breaks_[inner_];
    for (int span = 1; span < sizeOf(breaks) && breaks[span - 1] < uv[inner_]; ++span) {
      const double width = std::min(breaks[span], uv[inner_]) - breaks[span - 1];
      for (const glm::dvec2& node : innerRule_) {
        glm::dvec2 at = uv;
        at[inner_] = breaks[span - 1] + node.x * width;
        const SurfacePoint point = view_.evaluate(at);
        const glm::dvec3 position = linear_ * (point.position - origin_),
                         normal = glm::cross(linear_ * point.alongU, linear_ * point.alongV);
        const double area = glm::length(normal), height = glm::dot(position, normal);
        sum.add({area, area * position, height / 3, height / 4 * position}, node.y * width);
      }
    }
    return sum;
  }

  FaceIntegrals byGauss(const std::vector<glm::dvec2>& rule, const Curve2& bezier, double from, double to) const {
    FaceIntegrals sum;
    for (const glm::dvec2& node : rule) {
      const std::vector<glm::dvec2> here = bezier.derivatives(between(from, to, node.x), 1);
      sum.add(upTo(here[0]), node.y * (to - from) * std::abs(here[1][1 - inner_]));
    }
    return sum;
  }

  void refine(const Curve2& bezier, double from, double to, int depth, FaceIntegrals& sum) const {
    constexpr int deepest = 8;
    static const std::vector<glm::dvec2> lower = gaussRule(4), higher = gaussRule(6);
    const FaceIntegrals rough = byGauss(lower, bezier, from, to), fine = byGauss(higher, bezier, from, to);
    const bool differs =
        std::abs(fine.area - rough.area) > areaScale_ || std::abs(fine.volume - rough.volume) > volumeScale_;
    if (!differs || depth == deepest) return sum.add(fine);
    refine(bezier, from, (from + to) / 2, depth + 1, sum);
    refine(bezier, (from + to) / 2, to, depth + 1, sum);
  }

  SurfaceView view_;
  const MonotoneLoops& loops_;
  glm::dvec3 origin_;
  glm::dmat3 linear_;
  Box2 domain_;
  std::array<std::vector<double>, 2> breaks_;
  int inner_ = 0;
  std::vector<glm::dvec2> innerRule_;
  double areaScale_ = 0;
  double volumeScale_ = 0;
};

FaceIntegrals integrateMesh(const TriangleMesh& mesh, const glm::dvec3& origin, const glm::dmat3& linear) {
  FaceIntegrals sum;
  for (const glm::ivec3& triangle : mesh.triangles) {
    const glm::dmat3 corners = linear * glm::dmat3(mesh.points[triangle.x] - origin, mesh.points[triangle.y] - origin,
                                                   mesh.points[triangle.z] - origin);
    const double area = glm::length(glm::cross(corners[1] - corners[0], corners[2] - corners[0])) / 2,
                 volume = glm::determinant(corners) / 6;
    const glm::dvec3 total = corners[0] + corners[1] + corners[2];
    sum.add({area, area * total / 3.0, volume, volume * total / 4.0});
  }
  return sum;
}

}  // namespace

std::vector<glm::dvec2> gaussRule(int count) {
  std::vector<glm::dvec2> rule;
  for (int i = 0; i < count; ++i) {
    double x = std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5)), slope = 1;
    for (int step = 0; step < 8; ++step) {
      double value = x, before = 1;
      for (int n = 2; n <= count; ++n) before = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * before) / n);
      slope = count * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    rule.emplace_back((1 - x) / 2, 1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

void FaceIntegrals::add(const FaceIntegrals& other, double factor) {
  area += factor * other.area;
  areaMoment += factor * other.areaMoment;
  volume += factor * other.volume;
  volumeMoment += factor * other.volumeMoment;
}

FaceIntegrals integrateFace(const Face& face, const CompiledFace& compiled, const glm::dvec3& origin,
                            const glm::dmat3& linear) {
  if (face.mesh) return integrateMesh(*face.mesh, origin, linear);
  if (compiled.grid.patches.empty()) return {};
  FaceIntegrals sum = FaceIntegrator(face, compiled, origin, linear).overFace();
  if (face.reversed) sum = {sum.area, sum.areaMoment, -sum.volume, -sum.volumeMoment};
  return sum;
}

}  // namespace trimlab

#include "core/raycast/screen_patch.hpp"

namespace trimlab {
namespace {

constexpr int deepest = 100;

template <class Keeps>
std::span<glm::dvec2> kept(std::span<glm::dvec2> pixels, const Keeps& keeps) {
  return {pixels.begin(), std::partition(pixels.begin(), pixels.end(), keeps)};
}

}  // namespace

/// The control points on the screen, and the parallelogram that is nearest to them.
struct ScreenPatch::Projection {
  std::vector<glm::dvec2> points;
  glm::ivec2 degrees;
  glm::dvec2 centre;
  glm::dmat2 sides;
  /// For each axis: the longest row of control points, and the greatest ratio of two weights in a row.
  glm::dvec2 lengths{0};
  glm::dvec2 weightRatios{1};

  explicit Projection(const ScreenPatch& patch) : degrees(patch.degrees_) {
    points.reserve(patch.points_.size());
    for (const glm::dvec3& point : patch.points_) points.push_back(glm::dvec2(point) / point.z);
    const std::array corners{points.front(), points[degrees.x], points.end()[-degrees.x - 1], points.back()};
    centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4.0;
    sides = {(corners[1] - corners[0] + corners[3] - corners[2]) / 2.0,
             (corners[2] - corners[0] + corners[3] - corners[1]) / 2.0};
    forEachLeg([&](int axis, int from, int to) {
      const double ratio = patch.points_[to].z / patch.points_[from].z;
      lengths[axis] = std::max(lengths[axis], degrees[axis] * glm::distance(points[from], points[to]));
      weightRatios[axis] = std::max(weightRatios[axis], 1 + degrees[axis] * (std::max(ratio, 1 / ratio) - 1));
    });
  }

  template <class Visit>
  void forEachLeg(const Visit& visit) const {
    for (int j = 0, index = 0; j <= degrees.y; ++j) {
      for (int i = 0; i <= degrees.x; ++i, ++index) {
        if (i < degrees.x) visit(0, index, index + 1);
        if (j < degrees.y) visit(1, index, index + degrees.x + 1);
      }
    }
  }

  /// Keeps the pixels within the control points' extent along the screen's axes and across the two sides.
  std::span<glm::dvec2> covered(std::span<glm::dvec2> pixels) const {
    for (const glm::dvec2 across : {glm::dvec2(1, 0), {0, 1}, {-sides[0].y, sides[0].x}, {-sides[1].y, sides[1].x}}) {
      double least = 1e300, most = -1e300;
      for (const glm::dvec2& point : points) {
        least = std::min(least, glm::dot(across, point));
        most = std::max(most, glm::dot(across, point));
      }
      const double slack = 1e-9 * (std::abs(across.x) + std::abs(across.y));
      pixels = kept(pixels, [&](const glm::dvec2& pixel) {
        return glm::dot(across, pixel) >= least - slack && glm::dot(across, pixel) <= most + slack;
      });
    }
    return pixels;
  }

  /// How far the derivatives stray from the parallelogram's sides, in units of those sides.
  double distortion() const {
    if (!(std::abs(glm::determinant(sides)) > 0)) return 1e300;
    const glm::dmat2 inverse = glm::inverse(sides);
    double most = 0;
    forEachLeg([&](int axis, int from, int to) {
      glm::dvec2 leg = inverse * (points[to] - points[from]) * static_cast<double>(degrees[axis]);
      leg[axis] -= 1;
      most = std::max(most, std::abs(leg.x) + std::abs(leg.y));
    });
    return most + weightRatios.x + weightRatios.y - 2;
  }
};

ScreenPatch::ScreenPatch(const Surface& bezier, const glm::dmat3& linear, const glm::dvec3& offset, const View& view)
    : degrees_(bezier.knots[0].degree, bezier.knots[1].degree), domain_(bezier.domain()) {
  points_.reserve(bezier.points.size());
  for (const glm::dvec4& point : bezier.points) {
    const glm::dvec3 inEye = linear * glm::dvec3(point) + offset;
    points_.push_back(point.w * glm::dvec3(view.focalPixels * glm::dvec2(inEye), view.orthographic ? 1 : -inEye.z));
  }
}

Box2 ScreenPatch::pixelBounds() const {
  const auto inFront =
      std::count_if(points_.begin(), points_.end(), [](const glm::dvec3& point) { return point.z > 0; });
  Box2 box;
  if (inFront < sizeOf(points_)) return inFront == 0 ? box : Box2{box.max, box.min};
  for (const glm::dvec3& point : points_) box.add(glm::dvec2(point) / point.z);
  return box;
}

std::array<ScreenPatch, 2> ScreenPatch::halves(int axis) const {
  std::array<ScreenPatch, 2> parts{*this, *this};
  parts[0].domain_.max[axis] = parts[1].domain_.min[axis] = domain_.centre()[axis];
  const glm::ivec2 strides(1, degrees_.x + 1);
  const int stride = strides[axis];
  for (int row = 0; row <= degrees_[1 - axis]; ++row) {
    glm::dvec3* lower = &parts[0].points_[row * strides[1 - axis]];
    glm::dvec3* upper = &parts[1].points_[row * strides[1 - axis]];
    for (int round = 1; round <= degrees_[axis]; ++round) {
      for (int i = 0; i <= degrees_[axis] - round; ++i)
        upper[i * stride] = (upper[i * stride] + upper[(i + 1) * stride]) / 2.0;
      lower[round * stride] = upper[0];
    }
  }
  return parts;
}

void ScreenPatch::solve(const glm::dvec2& pixel, glm::dvec2 guess, const Hit& hit) const {
  // The knots of a Bézier span on [0, 1], for any degree.
  struct UnitKnots {
    double operator[](int index) const { return index > 0 ? 1 : 0; }
  };
  std::array<BasisRow, 2> values, slopes;
  for (int iteration = 0; iteration < 12; ++iteration) {
    for (int axis = 0; axis < 2; ++axis) {
      basisWithSlopes(UnitKnots{}, degrees_[axis], 0, guess[axis], values[axis].data(), slopes[axis].data());
    }
    glm::dvec2 miss(0);
    glm::dmat2 jacobian(0);
    for (int j = 0, index = 0; j <= degrees_.y; ++j) {
      for (int i = 0; i <= degrees_.x; ++i, ++index) {
        const glm::dvec2 offset = glm::dvec2(points_[index]) - pixel * points_[index].z;
        miss += values[0][i] * values[1][j] * offset;
        jacobian[0] += slopes[0][i] * values[1][j] * offset;
        jacobian[1] += values[0][i] * slopes[1][j] * offset;
      }
    }
    const glm::dvec2 step = glm::inverse(jacobian) * miss;
    const glm::dvec2 next = guess - step;
    if (std::abs(step.x) + std::abs(step.y) < 1e-7) {
      if (Box2{glm::dvec2(-1e-9), glm::dvec2(1 + 1e-9)}.contains(next)) {
        hit(pixel, domain_.min + glm::clamp(next, 0.0, 1.0) * domain_.size());
      }
      return;
    }
    // A root beyond the border belongs to a neighbour.
    const glm::dvec2 within = glm::clamp(next, 0.0, 1.0);
    if (!(glm::distance(within, guess) > 1e-8)) return;
    guess = within;
  }
}

void ScreenPatch::intersectNearEye(std::span<glm::dvec2> pixels, const Hit& hit, int depth) const {
  // Without dividing: a ray is missed if all control points lie on one side of a plane through it.
  pixels = kept(pixels, [&](const glm::dvec2& pixel) {
    Box2 offsets;
    for (const glm::dvec3& point : points_) offsets.add(glm::dvec2(point) - pixel * point.z);
    return offsets.contains(glm::dvec2(0));
  });
  constexpr int deepestNearEye = 48;
  if (pixels.empty() || depth >= deepestNearEye) return;
  for (const ScreenPatch& half : halves(depth % 2)) half.intersect(pixels, hit, depth + 1);
}

void ScreenPatch::intersect(std::span<glm::dvec2> pixels, const Hit& hit, int depth) const {
  const auto isInFront = [](const glm::dvec3& point) { return point.z > 0; };
  if (!std::all_of(points_.begin(), points_.end(), isInFront)) {
    if (std::any_of(points_.begin(), points_.end(), isInFront)) intersectNearEye(pixels, hit, depth);
    return;
  }
  const Projection projection(*this);
  pixels = projection.covered(pixels);
  if (pixels.empty()) return;
  if (projection.distortion() < 0.5) {
    const glm::dmat2 inverse = glm::inverse(projection.sides);
    for (const glm::dvec2& pixel : pixels)
      solve(pixel, glm::clamp(inverse * (pixel - projection.centre) + 0.5, 0.0, 1.0), hit);
    return;
  }
  // A pole never becomes one-to-one, and nor does a surface whose plane holds the ray.
  const glm::dvec2 lengths = projection.lengths * projection.weightRatios;
  const bool edgeOn = std::abs(glm::determinant(projection.sides)) < 1e-9 * lengths.x * lengths.y;
  if (std::max(lengths.x, lengths.y) < (edgeOn ? 0.25 : 1e-4) || depth == deepest) {
    for (const glm::dvec2& pixel : pixels) {
      if (!edgeOn) hit(pixel, domain_.centre());
    }
    return;
  }
  const glm::dvec2 need = lengths + (projection.weightRatios - 1.0) * (lengths.x + lengths.y);
  for (const ScreenPatch& half : halves(need.x >= need.y ? 0 : 1)) half.intersect(pixels, hit, depth + 1);
}

}  // namespace trimlab

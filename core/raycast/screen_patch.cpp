#include "core/raycast/screen_patch.hpp"

#include <algorithm>
#include <deque>

namespace trimlab {
namespace {

constexpr int mostHalvings = 100;

template <class Keeps>
std::span<ScreenPatch::Spot> kept(std::span<ScreenPatch::Spot> spots, const Keeps& keeps) {
  return {spots.begin(), std::partition(spots.begin(), spots.end(), keeps)};
}

/// The Bernstein polynomials of a degree at `t`, and their derivatives.
template <class Degree>
void bernsteinWithSlopes(Degree degree, double t, BasisRow& values, BasisRow& slopes) {
  values[0] = 1;
  for (int raised = 1; raised <= degree; ++raised) {
    double before = 0;
    for (int i = 0; i <= raised; ++i) {
      const double own = i < raised ? values[i] : 0;
      values[i] = t * before + (1 - t) * own;
      slopes[i] = raised * (before - own);
      before = own;
    }
  }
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
  /// These are set by `measureDistortion`.
  glm::dmat2 inverseSides{0};
  double distortion = 1e300;

  explicit Projection(const ScreenPatch& patch) : degrees(patch.degrees_) {
    points.reserve(patch.points_.size());
    for (const glm::dvec4& point : patch.points_) points.push_back(glm::dvec2(point) / point.z);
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

  /// Keeps the spots within the control points' extent along the screen's axes and across the two sides.
  std::span<Spot> covered(std::span<Spot> spots) const {
    const std::array across{glm::dvec2(1, 0), glm::dvec2(0, 1), glm::dvec2(-sides[0].y, sides[0].x),
                            glm::dvec2(-sides[1].y, sides[1].x)};
    const auto measured = [&](const glm::dvec2& point) {
      return glm::dvec4(point, glm::dot(across[2], point), glm::dot(across[3], point));
    };
    Box<4> extent;
    for (const glm::dvec2& point : points) extent.add(measured(point));
    glm::dvec4 slack;
    for (int i = 0; i < 4; ++i) slack[i] = 1e-9 * (std::abs(across[i].x) + std::abs(across[i].y));
    extent = extent.grown(slack);
    return kept(spots, [&](const Spot& spot) {
      const glm::dvec4 at = measured(spot.place);
      return glm::all(glm::greaterThanEqual(at, extent.min)) && glm::all(glm::lessThanEqual(at, extent.max));
    });
  }

  /// How far the derivatives stray from the parallelogram's sides, in units of those sides.
  void measureDistortion() {
    if (!(std::abs(glm::determinant(sides)) > 0)) return;
    inverseSides = glm::inverse(sides);
    double most = 0;
    forEachLeg([&](int axis, int from, int to) {
      glm::dvec2 leg = inverseSides * (points[to] - points[from]) * static_cast<double>(degrees[axis]);
      leg[axis] -= 1;
      most = std::max(most, std::abs(leg.x) + std::abs(leg.y));
    });
    distortion = most + weightRatios.x + weightRatios.y - 2;
  }

  /// The axis along which halving does the most to make the patch small and even.
  int axisToHalve() const {
    const glm::dvec2 weighed = lengths * weightRatios;
    const glm::dvec2 need = weighed + (weightRatios - 1.0) * (weighed.x + weighed.y);
    return need.x >= need.y ? 0 : 1;
  }
};

ScreenPatch::ScreenPatch(const Surface& bezier, const Pose& pose, const View& view)
    : view_(&view), degrees_(bezier.knots[0].degree, bezier.knots[1].degree), domain_(bezier.domain()) {
  points_.reserve(bezier.points.size());
  for (const glm::dvec4& point : bezier.points) {
    const glm::dvec3 seen = pose(glm::dvec3(point));
    const glm::dvec2 rest = view.orthographic ? glm::dvec2(1, -seen.z) : glm::dvec2(-seen.z, 1);
    points_.push_back(point.w * glm::dvec4(view.focalPixels * glm::dvec2(seen), rest));
  }
}

/// Still multiplied by its weight.
glm::dvec4 ScreenPatch::inEye(const glm::dvec4& point) const {
  const glm::dvec2 rest = view_->orthographic ? glm::dvec2(-point.w, point.z) : glm::dvec2(-point.z, point.w);
  return {glm::dvec2(point) / view_->focalPixels, rest};
}

bool ScreenPatch::isOutOfView() const {
  return std::ranges::any_of(view_->planes, [&](const glm::dvec4& plane) {
    return std::ranges::all_of(points_, [&](const glm::dvec4& point) { return glm::dot(plane, inEye(point)) < 0; });
  });
}

bool ScreenPatch::isInFront() const {
  return std::ranges::all_of(points_, [](const glm::dvec4& point) { return point.z > 0; });
}

int ScreenPatch::longerAxisInSpace() const {
  const auto at = [&](int i, int j) {
    const glm::dvec4 point = inEye(points_[j * (degrees_.x + 1) + i]);
    return glm::dvec3(point) / point.w;
  };
  glm::dvec2 longest(0);
  for (int j = 0; j <= degrees_.y; ++j) {
    for (int i = 0; i <= degrees_.x; ++i) {
      if (i > 0) longest.x = std::max(longest.x, degrees_.x * glm::distance(at(i - 1, j), at(i, j)));
      if (j > 0) longest.y = std::max(longest.y, degrees_.y * glm::distance(at(i, j - 1), at(i, j)));
    }
  }
  return longest.x >= longest.y ? 0 : 1;
}

std::vector<ScreenPatch> ScreenPatch::partsInView() const {
  // A patch that is seen along its length would give parts without end, so their number is limited.
  // One of a high degree is costly to halve, so that is done here, once, and not for every batch of rays.
  const bool isCostly = points_.size() > 1000;
  const std::size_t mostParts = isCostly ? 256 : 24;
  constexpr int mostHalvingsAtTheEye = 2 * mostHalvings;
  const double largest = isCostly ? 8 : 2.0 * std::max({view_->size.x, view_->size.y, 64});
  std::vector<ScreenPatch> parts;
  std::deque<std::pair<ScreenPatch, int>> open;
  if (!isOutOfView()) open.emplace_back(*this, 0);
  for (; !open.empty(); open.pop_front()) {
    auto& [part, halvings] = open.front();
    const bool inFront = part.isInFront();
    const bool isFinal = parts.size() + open.size() >= mostParts || halvings >= mostHalvings;
    if (inFront && (isFinal || part.pixelBounds().diagonal() <= largest)) {
      parts.push_back(std::move(part));
    } else if (halvings < mostHalvingsAtTheEye) {
      for (ScreenPatch& half : part.halves(inFront ? Projection(part).axisToHalve() : part.longerAxisInSpace())) {
        if (!half.isOutOfView()) open.emplace_back(std::move(half), halvings + 1);
      }
    }
  }
  return parts;
}

Box2 ScreenPatch::pixelBounds() const {
  Box2 box;
  for (const glm::dvec4& point : points_) box.add(glm::dvec2(point) / point.z);
  return box;
}

double ScreenPatch::leastDepth() const {
  double least = 1e300;
  for (const glm::dvec4& point : points_) least = std::min(least, depthOf(point));
  return least;
}

std::array<ScreenPatch, 2> ScreenPatch::halves(int axis) const {
  std::array<ScreenPatch, 2> parts{*this, *this};
  parts[0].domain_.max[axis] = parts[1].domain_.min[axis] = domain_.centre()[axis];
  const glm::ivec2 strides(1, degrees_.x + 1);
  const int stride = strides[axis];
  for (int row = 0; row <= degrees_[1 - axis]; ++row) {
    glm::dvec4* lower = &parts[0].points_[row * strides[1 - axis]];
    glm::dvec4* upper = &parts[1].points_[row * strides[1 - axis]];
    for (int round = 1; round <= degrees_[axis]; ++round) {
      for (int i = 0; i <= degrees_[axis] - round; ++i)
        upper[i * stride] = (upper[i * stride] + upper[(i + 1) * stride]) / 2.0;
      lower[round * stride] = upper[0];
    }
  }
  return parts;
}

template <class DegreeU, class DegreeV>
void ScreenPatch::solve(DegreeU degreeU, DegreeV degreeV, const Projection& projection, const Spot& spot,
                        const Hit& hit) const {
  const auto offsetOf = [&](const glm::dvec4& point) { return glm::dvec2(point) - spot.place * point.z; };
  // What a step of Newton's method leaves is about its square times this.
  const double bend = projection.distortion * (degreeU + degreeV);
  glm::dvec2 guess = glm::clamp(projection.inverseSides * (spot.place - projection.centre) + 0.5, 0.0, 1.0);
  for (int iteration = 0; iteration < 12; ++iteration) {
    BasisRow valuesU, slopesU, valuesV, slopesV;
    bernsteinWithSlopes(degreeU, guess.x, valuesU, slopesU);
    bernsteinWithSlopes(degreeV, guess.y, valuesV, slopesV);
    glm::dvec4 sum(0), alongU(0), alongV(0);
    for (int j = 0, index = 0; j <= degreeV; ++j) {
      glm::dvec4 row(0), rowU(0);
      for (int i = 0; i <= degreeU; ++i, ++index) {
        row += valuesU[i] * points_[index];
        rowU += slopesU[i] * points_[index];
      }
      sum += valuesV[j] * row;
      alongU += valuesV[j] * rowU;
      alongV += slopesV[j] * row;
    }
    const glm::dvec2 step = glm::inverse(glm::dmat2(offsetOf(alongU), offsetOf(alongV))) * offsetOf(sum);
    const glm::dvec2 next = guess - step;
    // The depth is not part of the distortion, so the step must be small in any case.
    if (glm::dot(step, step) * (bend + 1) < 1e-12) {
      if (Box2{glm::dvec2(-1e-9), glm::dvec2(1 + 1e-9)}.contains(next)) {
        hit(spot, domain_.min + glm::clamp(next, 0.0, 1.0) * domain_.size(),
            depthOf(sum - step.x * alongU - step.y * alongV));
      }
      return;
    }
    // A root beyond the border belongs to a neighbour.
    const glm::dvec2 within = glm::clamp(next, 0.0, 1.0);
    if (!(glm::distance(within, guess) > 1e-8)) return;
    guess = within;
  }
}

void ScreenPatch::intersect(std::span<Spot> spots, const Hit& hit, int halvings) const {
  Projection projection(*this);
  spots = projection.covered(spots);
  if (spots.empty()) return;
  projection.measureDistortion();
  if (projection.distortion < 0.5) {
    withConstantDegree(degrees_.x, [&](auto degreeU) {
      withConstantDegree(degrees_.y, [&](auto degreeV) {
        for (const Spot& spot : spots) solve(degreeU, degreeV, projection, spot, hit);
      });
    });
    return;
  }
  // A pole never becomes one-to-one, and nor does a surface whose plane holds the ray.
  const glm::dvec2 lengths = projection.lengths * projection.weightRatios;
  const bool edgeOn = std::abs(glm::determinant(projection.sides)) < 1e-9 * lengths.x * lengths.y;
  if (std::max(lengths.x, lengths.y) < (edgeOn ? 0.25 : 1e-4) || halvings == mostHalvings) {
    for (const Spot& spot : spots) {
      if (!edgeOn) hit(spot, domain_.centre(), depthOf(points_.front() + points_.back()));
    }
    return;
  }
  for (const ScreenPatch& half : halves(projection.axisToHalve())) half.intersect(spots, hit, halvings + 1);
}

}  // namespace trimlab

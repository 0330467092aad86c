#include "core/brep/carrier.hpp"

#include <cmath>
#include <numbers>

#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

/// The step in (u, v) towards a point at `offset` from here. An axis that is `held` takes no part.
glm::dvec2 gaussNewtonStep(const SurfacePoint& here, const glm::dvec3& offset, const glm::bvec2& held) {
  const double uu = glm::dot(here.alongU, here.alongU), vv = glm::dot(here.alongV, here.alongV);
  const double uv = glm::any(held) ? 0 : glm::dot(here.alongU, here.alongV);
  const glm::dvec2 pull(held.x ? 0 : glm::dot(offset, here.alongU), held.y ? 0 : glm::dot(offset, here.alongV));
  const double determinant = uu * vv - uv * uv;
  if (determinant > 1e-12 * uu * vv && determinant > 0)
    return glm::dvec2(vv * pull.x - uv * pull.y, uu * pull.y - uv * pull.x) / determinant;
  // The derivatives are parallel, or one is 0.
  return uu > vv ? glm::dvec2(pull.x / uu, 0) : glm::dvec2(0, vv > 0 ? pull.y / vv : 0);
}

/// Enough parameters to follow the surface's turns, and not many more than `most`.
std::vector<double> seedParameters(const KnotVector& knots, int most) {
  const std::vector<double> all = sampleParameters(knots, std::min(knots.degree, 2), knots.degree == 1 ? 2 : 6);
  const int stride = 1 + sizeOf(all) / most;
  std::vector<double> kept;
  // Between the samples, since a pole or a seam is a poor place to start from.
  for (int i = 1; i < sizeOf(all); i += stride) kept.push_back((all[i - 1] + all[i]) / 2);
  return kept;
}

}  // namespace

Carrier::Carrier(const SourceSurface& source, double reach) : source_(source), reach_(reach) {
  if (isAnalytic()) {
    if (source.form) frame_ = *source.form;
    findAnalyticRims(frame_);
    return;
  }
  range_ = source.spline.domain();
  size_ = source.spline.controlBounds().diagonal();
  for (int axis = 0; axis < 2; ++axis) findSplineRims(axis);
}

void Carrier::addPole(int axis, int end) {
  glm::dvec2 uv = range_.centre();
  uv[axis] = end == 0 ? range_.min[axis] : range_.max[axis];
  rims_[axis][end] = Rim::pole;
  poles_.push_back({axis, end, at(uv)});
}

void Carrier::findAnalyticRims(const ExactForm& form) {
  constexpr double pi = std::numbers::pi, far = 1e100;
  range_ = {{0, -far}, {2 * pi, far}};
  rims_ = {{{Rim::seam, Rim::seam}, {Rim::endless, Rim::endless}}};
  if (source_.kind == SurfaceKind::cylinder) return;
  if (source_.kind == SurfaceKind::cone) {
    (form.angle > 0 ? range_.min : range_.max).y = -form.radius / std::sin(form.angle);
    return addPole(1, form.angle > 0 ? 0 : 1);
  }
  const bool isRing = source_.kind == SurfaceKind::torus && form.radius > form.tubeRadius + reach_;
  const double cosine = source_.kind == SurfaceKind::sphere ? 0 : std::clamp(-form.radius / form.tubeRadius, -1.0, 1.0);
  range_.max.y = isRing ? pi : std::acos(cosine);
  range_.min.y = -range_.max.y;
  rims_[1] = {Rim::seam, Rim::seam};
  for (int end = 0; end < 2 && !isRing; ++end) addPole(1, end);
}

void Carrier::findSplineRims(int axis) {
  constexpr int probes = 7;
  rims_[axis].fill(source_.endless[axis] ? Rim::endless : Rim::open);
  const auto pointAt = [&](double along, double across) {
    return source_.spline.at(range_.min +
                             range_.size() * (axis == 0 ? glm::dvec2(along, across) : glm::dvec2(across, along)));
  };
  double gap = 0, girth = 0;
  glm::dvec3 widths(0);
  const std::array firsts{pointAt(0, 0), pointAt(1, 0), pointAt(0.45, 0)};
  for (int probe = 0; probe <= probes; ++probe) {
    const double across = static_cast<double>(probe) / probes;
    const std::array line{pointAt(0, across), pointAt(1, across), pointAt(0.45, across)};
    gap = std::max(gap, glm::distance(line[0], line[1]));
    girth = std::max(girth, glm::distance(line[0], line[2]));
    for (int i = 0; i < 3; ++i) widths[i] = std::max(widths[i], glm::distance(line[i], firsts[i]));
  }
  // A sliver is neither closed nor pointed, however near its sides are.
  for (int end = 0; end < 2; ++end) {
    if (widths[end] <= std::min(reach_, 0.01 * widths[2])) addPole(axis, end);
  }
  if (gap <= std::min(reach_, 0.01 * girth) && rim(axis, 0) != Rim::pole && rim(axis, 1) != Rim::pole)
    rims_[axis].fill(Rim::seam);
}

bool Carrier::isClosed() const {
  const auto closes = [](Rim rim) { return rim == Rim::pole || rim == Rim::seam; };
  return std::ranges::all_of(rims_[0], closes) && std::ranges::all_of(rims_[1], closes);
}

glm::dvec2 Carrier::wrapped(glm::dvec2 uv) const {
  for (int axis = 0; axis < 2; ++axis) {
    if (period(axis) > 0 && (uv[axis] < range_.min[axis] || uv[axis] > range_.max[axis]))
      uv[axis] -= period(axis) * std::floor((uv[axis] - range_.min[axis]) / period(axis));
  }
  return uv;
}

glm::dvec2 Carrier::beside(glm::dvec2 uv, const glm::dvec2& other) const {
  for (int axis = 0; axis < 2; ++axis) {
    if (const double apart = other[axis] - uv[axis]; period(axis) > 0 && std::abs(apart) > period(axis) / 2)
      uv[axis] += period(axis) * std::round(apart / period(axis));
  }
  return uv;
}

glm::dvec3 Carrier::at(const glm::dvec2& uv) const {
  return isAnalytic() ? analyticPoint(source_.kind, frame_, uv) : source_.spline.at(wrapped(uv));
}

Foot Carrier::analyticFoot(const glm::dvec3& point) const {
  const double height = glm::dot(point - frame_.origin, frame_.axis);
  const double out = glm::length(point - frame_.origin - height * frame_.axis);
  Foot foot{analyticParameters(source_.kind, frame_, point), out - frame_.radius, {out, 1}};
  if (source_.kind == SurfaceKind::cone)
    foot.distance = foot.distance * std::cos(frame_.angle) - height * std::sin(frame_.angle);
  if (source_.kind == SurfaceKind::sphere || source_.kind == SurfaceKind::torus) {
    const bool isSphere = source_.kind == SurfaceKind::sphere;
    foot.speed.y = isSphere ? frame_.radius : frame_.tubeRadius;
    foot.distance = glm::length(glm::dvec2(isSphere ? out : foot.distance, height)) - foot.speed.y;
  }
  foot.distance = std::abs(foot.distance);
  if (period(1) == 0) foot.uv.y = std::clamp(foot.uv.y, range_.min.y, range_.max.y);
  return foot;
}

Foot Carrier::newton(const glm::dvec3& point, glm::dvec2 uv) const {
  constexpr int mostSteps = 40;
  const SurfaceView view = source_.spline.view();
  const glm::bvec2 bounded(period(0) == 0, period(1) == 0);
  const auto confined = [&](const glm::dvec2& at) {
    return glm::mix(at, glm::clamp(at, range_.min, range_.max), bounded);
  };
  Foot best{confined(uv), 1e300};
  glm::dvec2 step(0);
  for (int attempt = 0; attempt < mostSteps; ++attempt) {
    uv = confined(best.uv + step);
    const SurfacePoint here = view.evaluate(wrapped(uv));
    const glm::dvec3 offset = point - here.position;
    if (!(glm::length(offset) < best.distance)) {
      step /= 3;
      if (glm::length(step * best.speed) <= 1e-9 * size_) break;
      continue;
    }
    best = {uv, glm::length(offset), {glm::length(here.alongU), glm::length(here.alongV)}};
    step = gaussNewtonStep(here, offset, glm::bvec2(false));
    const glm::bvec2 held = glm::equal(confined(uv + step), uv) && glm::notEqual(uv + step, uv);
    if (glm::any(held)) step = gaussNewtonStep(here, offset, held);
    const glm::dvec2 shares = glm::abs(step) / range_.size();
    step /= std::max({1.0, 4 * shares.x, 4 * shares.y});
    step = confined(uv + step) - uv;
    // The error after so short a step is its square, so it needs no look.
    const glm::dvec3 move = step.x * here.alongU + step.y * here.alongV;
    if (glm::length(move) <= 1e-6 * size_ && std::max(shares.x, shares.y) <= 1e-5)
      return {uv + step, glm::length(offset - move), best.speed};
  }
  return best;
}

Foot Carrier::locate(const glm::dvec3& point, const glm::dvec2& hint) const {
  if (!isAnalytic()) return newton(point, hint);
  Foot foot = analyticFoot(point);
  foot.uv = beside(foot.uv, hint);
  return foot;
}

void Carrier::sowSeeds(int mostAlongAxis) const {
  seeds_.clear();
  const std::vector<double> us = seedParameters(source_.spline.knots[0], mostAlongAxis);
  const auto link = [&](int first, int second) {
    const double apart = glm::distance(seeds_[first].position, seeds_[second].position);
    for (const int seed : {first, second}) seeds_[seed].spacing = std::max(seeds_[seed].spacing, apart);
  };
  for (const double v : seedParameters(source_.spline.knots[1], mostAlongAxis)) {
    for (int column = 0; column < sizeOf(us); ++column) {
      const int seed = sizeOf(seeds_);
      seeds_.push_back({{us[column], v}, source_.spline.at({us[column], v})});
      if (column > 0) link(seed, seed - 1);
      if (seed >= sizeOf(us)) link(seed, seed - sizeOf(us));
    }
  }
}

Foot Carrier::locate(const glm::dvec3& point) const {
  if (isAnalytic()) return analyticFoot(point);
  constexpr int few = 96, mostInAll = 200'000;
  if (seeds_.empty()) sowSeeds(few);
  const Foot foot = searchFromSeeds(point);
  if (foot.distance <= 10 * reach_ || hasDenseSeeds_) return foot;
  // On a long thread, the few seeds lead to another turn.
  hasDenseSeeds_ = true;
  sowSeeds(std::max(few, mostInAll / (2 * std::min(source_.spline.count(0), source_.spline.count(1)))));
  const Foot second = searchFromSeeds(point);
  return second.distance < foot.distance ? second : foot;
}

Foot Carrier::searchFromSeeds(const glm::dvec3& point) const {
  std::vector<std::pair<double, int>> nearest;
  nearest.reserve(seeds_.size());
  for (int seed = 0; seed < sizeOf(seeds_); ++seed)
    nearest.emplace_back(std::fmin(glm::distance(seeds_[seed].position, point), 1e300), seed);
  Foot best{range_.centre(), 1e300};
  const auto tryNearest = [&](int most) {
    const int tries = std::min(most, sizeOf(nearest));
    std::partial_sort(nearest.begin(), nearest.begin() + tries, nearest.end());
    for (int attempt = 0; attempt < tries && best.distance > 0.1 * reach_; ++attempt) {
      const Foot foot = newton(point, seeds_[nearest[attempt].second].uv);
      if (foot.distance < best.distance) best = foot;
    }
    nearest.erase(nearest.begin(), nearest.begin() + tries);
  };
  // The two sides of a thin blade are nearer to each other than the seeds on one of them, so several are tried.
  constexpr int few = 12, many = 400;
  tryNearest(few);
  if (best.distance <= 10 * reach_) return best;
  // The turns of a spring can be so close that all of those are on other turns.
  std::erase_if(nearest, [&](const auto& seed) { return seed.first > seeds_[seed.second].spacing; });
  tryNearest(many);
  return best;
}

MappedSurface Carrier::surfaceOver(const Box2& domain, const Box2& reached) const {
  Box2 part = domain;
  for (int axis = 0; axis < 2; ++axis) {
    if (period(axis) > 0) continue;
    part.min[axis] = std::max(part.min[axis], range_.min[axis]);
    part.max[axis] = std::min(part.max[axis], range_.max[axis]);
  }
  if (!(part.min.x < part.max.x && part.min.y < part.max.y)) throw Doubt("its boundary encloses nothing");
  constexpr double mostTurns = 1000;
  if (part.size().x > mostTurns * range_.size().x || part.size().y > mostTurns * range_.size().y)
    throw Error("its boundary winds round the surface too many times");
  if (isAnalytic()) return analyticSurface(source_.kind, frame_, part);
  Surface surface = source_.spline;
  for (int axis = 0; axis < 2; ++axis) {
    const double slack = 1e-7 * period(axis);
    const bool leaves = reached.min[axis] < range_.min[axis] - slack || reached.max[axis] > range_.max[axis] + slack;
    if (period(axis) > 0 && leaves) surface = surface.repeated(axis, part.min[axis], part.max[axis]);
    if ((period(axis) > 0 && leaves) || source_.endless[axis]) {
      const KnotVector& knots = surface.knots[axis];
      // A cut just beside a knot would leave a span of no width.
      const auto snapped = [&](double t) {
        const auto isNear = [&](double knot) { return std::abs(knot - t) <= 1e-9 * period(axis); };
        const auto knot = std::ranges::find_if(knots.values, isNear);
        return std::clamp(knot == knots.values.end() ? t : *knot, knots.start(), knots.end());
      };
      surface = surface.cut(axis, snapped(part.min[axis]), snapped(part.max[axis]));
    }
  }
  return {std::move(surface), {}};
}

}  // namespace trimlab

// A map that is not affine has an inverse only near its square. So each stretch of a loop that comes within a margin of
// the square is fitted, and a detour outside the square leads to the next. That gives the right curves in the square,
// and so either the right points or all the others. A test of a few points tells which.
#include "core/model/pull_back.hpp"

#include <utility>

#include "core/model/joint_domain.hpp"
#include "core/nurbs/fit.hpp"
#include "core/raycast/winding.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

constexpr double chartMargin = 0.02;

bool isAffine(const Surface& map) {
  const std::vector<glm::dvec4>& corners = map.points;
  return corners.size() == 4 && std::ranges::count(corners, corners[0].w, &glm::dvec4::w) == 4 &&
         glm::distance(corners[3] - corners[2], corners[1] - corners[0]) <= 1e-14 * map.controlBounds().diagonal();
}

std::vector<TrimLoop> pullBackAffine(const ChartMap& map, std::vector<TrimLoop> loops) {
  const glm::dmat2 inverse = glm::inverse(map.jacobianAt({0, 0}));
  const glm::dvec2 origin = map.toJoint({0, 0});
  for (TrimLoop& loop : loops) {
    for (TrimCurve& trim : loop) {
      for (glm::dvec3& point : trim.curve.points) point = {inverse * (glm::dvec2(point) - origin), point.z};
    }
  }
  return loops;
}

/// What samples of the square with its margin show.
struct ChartSurvey {
  Box2 image;
  /// No step in the joint domain that is shorter than this crosses half of the margin.
  double safeStep = 1e300;

  explicit ChartSurvey(const ChartMap& map) {
    constexpr int steps = 24;
    const double way = glm::sign(glm::determinant(map.jacobianAt({0.5, 0.5})));
    for (int sample = 0; sample < (steps + 1) * (steps + 1); ++sample) {
      const glm::dvec2 share = glm::dvec2(glm::ivec2(sample % (steps + 1), sample / (steps + 1))) / double{steps};
      const glm::dvec2 unit = share * (1 + 2 * chartMargin) - chartMargin;
      const glm::dmat2 jacobian = map.jacobianAt(unit);
      const double area = way * glm::determinant(jacobian);
      const double size = std::hypot(glm::length(jacobian[0]), glm::length(jacobian[1]));
      if (!(area > 1e-4 * size * size)) throw Error("chart: it folds, or has no area, in the joint domain");
      image.add(map.toJoint(unit));
      safeStep = std::min(safeStep, chartMargin / 2 * area / size);
    }
    image = image.grown(0.05 * image.size());
  }
};

class LoopPuller {
 public:
  LoopPuller(const ChartMap& map, const ChartSurvey& survey) : map_(map), survey_(survey) {}

  TrimLoop pull(const TrimLoop& loop) && {
    for (int index = 0; index < sizeOf(loop); ++index) {
      for (const Curve2& bezier : loop[index].curve.bezierSegments()) addBezier(bezier, loop[index]);
      // A gap is straight in the joint domain, and so is not here.
      const glm::dvec2 end = loop[index].curve.endPoint(), next = loop[(index + 1) % loop.size()].curve.startPoint();
      if (glm::distance(end, next) > 1e-9 * survey_.image.diagonal()) addBezier(Curve2::line(end, next), loop[index]);
    }
    if (!pulled_.empty() && (hasLeft_ || startsOutside_)) addDetourTo(pulled_.front().curve.startPoint());
    return std::move(pulled_);
  }

 private:
  /// Adds the ends of steps that are safe, or that are far from the chart.
  void addSamples(const Curve2& bezier, int halvings, std::vector<double>& samples) const {
    Box2 hull;
    for (const glm::dvec3& point : bezier.points) hull.add(glm::dvec2(point));
    const double from = bezier.knots.start(), to = bezier.knots.end();
    if (halvings == 0 || hull.diagonal() < survey_.safeStep || !hull.touches(survey_.image))
      return samples.push_back(to);
    addSamples(bezier.cut(from, (from + to) / 2), halvings - 1, samples);
    addSamples(bezier.cut((from + to) / 2, to), halvings - 1, samples);
  }

  void addBezier(const Curve2& bezier, const TrimCurve& original) {
    constexpr int mostHalvings = 40;
    std::vector<double> samples{bezier.knots.start()};
    addSamples(bezier, mostHalvings, samples);
    const auto isNear = [&](double t) { return map_.toUnit(bezier.at(t), chartMargin).has_value(); };
    for (auto first = samples.begin(); first != samples.end();) {
      const auto past = std::find_if_not(first, samples.end(), isNear);
      if (past - first > 1) addStretch(bezier, *first, *std::prev(past), original);
      if (past == samples.end()) break;
      hasLeft_ = true;
      first = std::next(past);
    }
  }

  void addStretch(const Curve2& bezier, double from, double to, const TrimCurve& original) {
    const auto path = [&](double t) {
      const std::optional<glm::dvec2> unit = map_.toUnit(bezier.at(t), 2 * chartMargin);
      if (!unit) throw Error("chart: it bends too sharply at its border");
      return *unit;
    };
    Curve2 curve = fitCurve(path, {from, to},
                            [](const glm::dvec2& a, const glm::dvec2& b) { return glm::distance(a, b) < 1e-10; });
    if (std::exchange(hasLeft_, false)) pulled_.empty() ? void(startsOutside_ = true) : addDetourTo(curve.startPoint());
    pulled_.push_back({std::move(curve), original.edge, original.seam});
  }

  /// Both ends are outside the square. The detour leads straight away from its centre, round it, and straight back.
  void addDetourTo(const glm::dvec2& end) {
    const glm::dvec2 centre(0.5), start = pulled_.back().curve.endPoint();
    const glm::dvec2 out = glm::normalize(start - centre), back = glm::normalize(end - centre);
    const glm::dvec2 turn = glm::dot(out, back) > -0.9 ? glm::normalize(out + back) : glm::dvec2(-out.y, out.x);
    const std::array corners{start, centre + 3.0 * out, centre + 3.0 * turn, centre + 3.0 * back, end};
    for (int i = 1; i < sizeOf(corners); ++i)
      pulled_.push_back({Curve2::line(corners[i - 1], corners[i]), TrimCurve::noEdge, true});
  }

  const ChartMap& map_;
  const ChartSurvey& survey_;
  TrimLoop pulled_;
  /// The loop has been outside the margin since the last stretch.
  bool hasLeft_ = false;
  bool startsOutside_ = false;
};

/// A point that lies on a loop could mislead, so the majority decides.
bool isInverted(const ChartMap& map, const std::vector<TrimLoop>& joint, const std::vector<TrimLoop>& pulled) {
  constexpr int probes = 7;
  const WindingTest inJoint(Face{.loops = joint}), inSquare(Face{.loops = pulled});
  int differences = 0;
  for (int probe = 1; probe <= probes; ++probe) {
    const glm::dvec2 unit = glm::fract(glm::dvec2(0.7548777, 0.5698403) * double(probe));
    differences += inJoint.isInside(map.toJoint(unit)) != inSquare.isInside(unit) ? 1 : 0;
  }
  return 2 * differences > probes;
}

}  // namespace

std::vector<TrimLoop> pullBack(const Surface& map, const std::vector<TrimLoop>& loops) {
  const ChartMap chart(map);
  const ChartSurvey survey(chart);
  if (loops.empty() || isAffine(map)) return pullBackAffine(chart, loops);
  std::vector<TrimLoop> pulled;
  for (const TrimLoop& loop : loops) {
    if (TrimLoop near = LoopPuller(chart, survey).pull(loop); !near.empty()) pulled.push_back(std::move(near));
  }
  const TrimLoop roundAll = rectangleLoop({{-1, -1}, {2, 2}});
  // No loops would mean the whole square, so there is always one.
  if (pulled.empty()) pulled.push_back(roundAll);
  if (isInverted(chart, loops, pulled)) pulled.push_back(roundAll);
  return pulled;
}

}  // namespace trimlab

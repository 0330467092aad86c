#include "core/nurbs/meetings.hpp"

namespace trimlab {
namespace {

/// A rational Bézier curve, with the strip along its chord that holds it.
struct FatArc {
  std::vector<glm::dvec3> points;
  Box2 box;
  glm::dvec2 along{1, 0};
  /// Of the control points, along the chord and across it, from the start.
  Box2 strip;

  explicit FatArc(std::vector<glm::dvec3> controls) : points(std::move(controls)) {
    if (start() != end()) along = glm::normalize(end() - start());
    for (const glm::dvec3& point : points) {
      box.add(glm::dvec2(point));
      strip.add(inStrip(glm::dvec2(point)));
    }
  }

  glm::dvec2 start() const { return {points.front()}; }
  glm::dvec2 end() const { return {points.back()}; }
  glm::dvec2 inStrip(const glm::dvec2& point) const {
    return {glm::dot(point - start(), along), cross2(along, point - start())};
  }
  double width() const { return std::max(strip.size().y, strip.size().x - glm::distance(start(), end())); }

  bool isClearOf(const FatArc& other, double tolerance) const {
    Box2 seen;
    for (const glm::dvec3& point : other.points) seen.add(inStrip(glm::dvec2(point)));
    return !seen.touches(strip.grown(glm::dvec2(tolerance)));
  }

  std::array<FatArc, 2> halves() const {
    std::vector<glm::dvec3> upper, lower{points.front()};
    std::ranges::transform(points, std::back_inserter(upper), weighted<3>);
    for (int count = sizeOf(points) - 1; count > 0; --count) {
      for (int i = 0; i < count; ++i) upper[i] = (upper[i] + upper[i + 1]) / 2.0;
      lower.push_back(unweighted(upper.front()));
    }
    std::ranges::transform(upper, upper.begin(), unweighted<3>);
    return {FatArc(std::move(lower)), FatArc(std::move(upper))};
  }
};

class MeetingFinder {
 public:
  explicit MeetingFinder(double tolerance) : tolerance_(tolerance) {}

  /// `places` are where `first` starts and ends in its curve, in any measure that rises along it.
  void search(const FatArc& first, const glm::dvec2& places, const FatArc& second, int depth) {
    constexpr int deepest = 80;
    if (!first.box.grown(glm::dvec2(tolerance_)).touches(second.box) || first.isClearOf(second, tolerance_) ||
        second.isClearOf(first, tolerance_))
      return;
    if (std::max(first.width(), second.width()) <= tolerance_ / 4 || depth == deepest)
      return meetChords(first, places, second);
    if (first.width() >= second.width()) {
      const std::array<FatArc, 2> halves = first.halves();
      const double middle = (places.x + places.y) / 2;
      search(halves[0], {places.x, middle}, second, depth + 1);
      search(halves[1], {middle, places.y}, second, depth + 1);
    } else {
      for (const FatArc& half : second.halves()) search(first, places, half, depth + 1);
    }
  }

  /// Stretches that overlap or touch become one.
  std::vector<Meeting> joined() {
    std::ranges::sort(found_, {}, [](const Stretch& stretch) { return stretch.places.x; });
    std::vector<Meeting> meetings;
    double reached = 0;
    for (const auto& [places, meeting] : found_) {
      if (meetings.empty() ||
          (places.x > reached && glm::distance(meeting.start, meetings.back().end) > 4 * tolerance_))
        meetings.push_back(meeting);
      else if (places.y > reached)
        meetings.back().end = meeting.end;
      reached = std::max(reached, places.y);
    }
    return meetings;
  }

 private:
  struct Stretch {
    glm::dvec2 places;
    Meeting meeting;
  };

  /// Clips the first chord to the second's strip.
  void meetChords(const FatArc& first, const glm::dvec2& places, const FatArc& second) {
    const Box2 strip = second.strip.grown(glm::dvec2(tolerance_));
    const glm::dvec2 start = second.inStrip(first.start()), run = second.inStrip(first.end()) - start;
    double from = 0, to = 1;
    for (int axis = 0; axis < 2; ++axis) {
      if (run[axis] == 0 && (start[axis] < strip.min[axis] || start[axis] > strip.max[axis])) return;
      if (run[axis] == 0) continue;
      const double low = (strip.min[axis] - start[axis]) / run[axis],
                   high = (strip.max[axis] - start[axis]) / run[axis];
      from = std::max(from, std::min(low, high));
      to = std::min(to, std::max(low, high));
    }
    if (from > to) return;
    found_.push_back({{between(places.x, places.y, from), between(places.x, places.y, to)},
                      {glm::mix(first.start(), first.end(), from), glm::mix(first.start(), first.end(), to)}});
  }

  double tolerance_;
  std::vector<Stretch> found_;
};

std::vector<FatArc> fatArcsOf(const Curve2& curve) {
  std::vector<FatArc> arcs;
  for (Curve2& bezier : curve.bezierSegments()) arcs.emplace_back(std::move(bezier.points));
  return arcs;
}

}  // namespace

Box2 controlBoundsOf(const Curve2& curve) {
  Box2 box;
  for (const glm::dvec3& point : curve.points) box.add(glm::dvec2(point));
  return box;
}

std::vector<Meeting> meetingsOf(const Curve2& first, const Curve2& second, double tolerance) {
  if (!controlBoundsOf(first).grown(glm::dvec2(tolerance)).touches(controlBoundsOf(second))) return {};
  MeetingFinder finder(tolerance);
  const std::vector<FatArc> own = fatArcsOf(first), others = fatArcsOf(second);
  for (int arc = 0; arc < sizeOf(own); ++arc) {
    for (const FatArc& other : others) finder.search(own[arc], {arc, arc + 1}, other, 0);
  }
  return finder.joined();
}

}  // namespace trimlab

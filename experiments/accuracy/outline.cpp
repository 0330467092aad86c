#include "experiments/accuracy/outline.hpp"

#include <algorithm>
#include <bit>

namespace trimlab {
namespace {

constexpr int segmentsInALeaf = 4;

/// From 0 to 1.
double nearestShareOf(const glm::dvec2& from, const glm::dvec2& to, const glm::dvec2& point) {
  const glm::dvec2 chord = to - from;
  return std::clamp(glm::dot(point - from, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
}

class OutlineTracer {
 public:
  OutlineTracer(const Sight& sight, int placement, double flatnessPixels)
      : sight_(sight),
        placement_(placement),
        face_(sight.scene().model().faces[sight.scene().placements()[placement].face]),
        domain_(face_.surface.domain()),
        flatnessPixels_(flatnessPixels) {}

  std::vector<OutlineSegment> trace() && {
    if (face_.loops.empty()) traceLoop(rectangleLoop(domain_));
    for (const TrimLoop& loop : face_.loops) traceLoop(loop);
    return std::move(segments_);
  }

 private:
  struct Sample : OutlinePoint {
    double t;
    bool isOnBorder;
    bool isSeen;
  };

  void traceLoop(const TrimLoop& loop) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      for (const Curve2& bezier : loop[i].curve.bezierSegments()) traceArc(bezier, loop[i].seam);
      const glm::dvec2 end = loop[i].curve.endPoint(), next = loop[(i + 1) % loop.size()].curve.startPoint();
      if (end != next) traceArc(Curve2::line(end, next), true);
    }
  }

  void traceArc(const Curve2& arc, bool isSeam) {
    // It can bend about as often as it and the part of the surface under it have control points. Sixteen
    // chords are enough to notice that, and each sample of a high degree is costly.
    Box2 hull;
    for (const glm::dvec3& point : arc.points) hull.add(glm::dvec2(point));
    const glm::dvec2 share = glm::min(hull.size() / domain_.size(), 1.0);
    const double bends = sizeOf(arc.points) - 2 + share.x * face_.surface.count(0) + share.y * face_.surface.count(1);
    arc_ = &arc;
    isSeam_ = isSeam;
    leastHalvings_ = std::min(static_cast<int>(std::bit_width(static_cast<unsigned>(bends))), 4);
    halve(sampleAt(arc.knots.start()), sampleAt(arc.knots.end()), 0);
  }

  /// Where a loop leaves the domain, the face ends at the domain's border.
  Sample sampleAt(double t) const {
    const glm::dvec2 uv = glm::clamp(arc_->at(t), domain_.min, domain_.max);
    const glm::dvec3 inEye = sight_.poseOf(placement_)(face_.surface.at(uv));
    const glm::dvec2 place = glm::dvec2(inEye) * sight_.view().magnification(-inEye.z);
    return {{place, inEye, sight_.normalAt(placement_, uv)},
            t,
            !domain_.grown(-1e-9 * domain_.size()).contains(uv),
            -inEye.z > sight_.view().nearDepth && !sight_.isCutAway(inEye)};
  }

  bool isFlat(const Sample& from, const Sample& middle, const Sample& to) const {
    const Box2 picture{-glm::dvec2(sight_.view().size) / 2.0, glm::dvec2(sight_.view().size) / 2.0};
    const double length = glm::distance(from.place, to.place);
    const double allowed = flatnessPixels_ + 0.002 * std::max(distanceToBox(middle.place, picture) - length, 0.0);
    const glm::dvec2 onChord = glm::mix(from.place, to.place, nearestShareOf(from.place, to.place, middle.place));
    const double sag = std::abs(glm::dot(middle.normal, middle.inEye - (from.inEye + to.inEye) / 2.0));
    return glm::distance(middle.place, onChord) <= allowed &&
           sag * sight_.view().magnification(-middle.inEye.z) <= 8 * allowed &&
           (std::abs(glm::dot(from.normal, to.normal)) > 0.95 || length < 100 * allowed);
  }

  void halve(const Sample& from, const Sample& to, int halvings) {
    constexpr int mostHalvings = 40;
    const Sample middle = sampleAt((from.t + to.t) / 2);
    const int seen = int{from.isSeen} + int{middle.isSeen} + int{to.isSeen};
    const bool isSettled = halvings >= leastHalvings_ && (seen == 0 || (seen == 3 && isFlat(from, middle, to)));
    if (!isSettled && halvings < mostHalvings && segments_.size() < mostSegments) {
      halve(from, middle, halvings + 1);
      halve(middle, to, halvings + 1);
    } else if (seen == 3) {
      segments_.push_back({from, to, !isSeam_ && !middle.isOnBorder});
    }
  }

  /// Where doubles no longer resolve the flatness, halving would not end.
  static constexpr std::size_t mostSegments = 4'000'000;

  const Sight& sight_;
  int placement_;
  const Face& face_;
  Box2 domain_;
  double flatnessPixels_;
  const Curve2* arc_ = nullptr;
  bool isSeam_ = false;
  int leastHalvings_ = 0;
  std::vector<OutlineSegment> segments_;
};

}  // namespace

std::vector<OutlineSegment> traceOutline(const Sight& sight, int placement, double flatnessPixels) {
  return OutlineTracer(sight, placement, flatnessPixels).trace();
}

Outline::Outline(std::vector<OutlineSegment> segments) : segments_(std::move(segments)), boxes_(segments_.size() + 2) {
  build(1, 0, sizeOf(segments_));
}

void Outline::build(int node, int first, int last) {
  Box2& box = boxes_[node];
  for (int i = first; i < last; ++i) box.add(Box2::around(segments_[i].from.place, segments_[i].to.place));
  if (last - first <= segmentsInALeaf) return;
  const int axis = box.size().x >= box.size().y ? 0 : 1, middle = (first + last) / 2;
  std::ranges::nth_element(segments_.begin() + first, segments_.begin() + middle, segments_.begin() + last, {},
                           [&](const OutlineSegment& each) { return each.from.place[axis] + each.to.place[axis]; });
  build(2 * node, first, middle);
  build(2 * node + 1, middle, last);
}

Outline::Nearest Outline::nearestTo(const Answer& answer) const {
  Nearest nearest;
  search(1, 0, sizeOf(segments_), answer, nearest);
  return nearest;
}

void Outline::search(int node, int first, int last, const Answer& answer, Nearest& nearest) const {
  if (last - first > segmentsInALeaf) {
    const std::array ends{first, (first + last) / 2, last};
    const std::array away{distanceToBox(answer.place, boxes_[2 * node]),
                          distanceToBox(answer.place, boxes_[2 * node + 1])};
    const int nearer = away[0] <= away[1] ? 0 : 1;
    for (const int half : {nearer, 1 - nearer}) {
      if (away[half] < nearest.pixels) search(2 * node + half, ends[half], ends[half + 1], answer, nearest);
    }
    return;
  }
  for (const OutlineSegment& segment : std::span(segments_).subspan(first, last - first)) {
    const auto& [from, to, isCut] = segment;
    const double share = nearestShareOf(from.place, to.place, answer.place);
    const glm::dvec2 place = glm::mix(from.place, to.place, share);
    const double onScreen = glm::distance(place, answer.place);
    if (onScreen >= nearest.pixels) continue;
    const glm::dvec3 normal =
        glm::mix(from.normal, glm::dot(from.normal, to.normal) < 0 ? -to.normal : to.normal, share);
    const double pixels = std::max(
        onScreen, answer.offPlane(glm::mix(from.inEye, to.inEye, share), normal / (glm::length(normal) + 1e-300)));
    if (pixels < nearest.pixels) nearest = {pixels, place, &segment};
  }
}

}  // namespace trimlab

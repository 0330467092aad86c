// Where a face ends on the screen. Rays alone would miss a face or a hole that is thinner than their spacing.
#pragma once

#include "experiments/accuracy/answer.hpp"

namespace trimlab {

struct OutlinePoint {
  /// In pixels from the middle of the picture.
  glm::dvec2 place;
  glm::dvec3 inEye;
  glm::dvec3 normal;
};

struct OutlineSegment {
  OutlinePoint from;
  OutlinePoint to;
  /// It lies on a trim curve within the domain, and not on a seam or a side across which the face may go on.
  bool isCut;
};

/// The boundary of a placement, hidden or not, as chords that keep within `flatnessPixels` of it. They are coarser far
/// outside the picture.
std::vector<OutlineSegment> traceOutline(const Sight& sight, int placement, double flatnessPixels);

/// Segments in a hierarchy of boxes.
class Outline {
 public:
  struct Nearest {
    /// The greater of the distance on the screen and that from the face's tangent plane.
    double pixels = Answer::unknown;
    glm::dvec2 place{0};
    /// Null if there is no segment.
    const OutlineSegment* segment = nullptr;
  };

  Outline() = default;
  explicit Outline(std::vector<OutlineSegment> segments);

  Nearest nearestTo(const Answer& answer) const;

 private:
  void build(int node, int first, int last);
  void search(int node, int first, int last, const Answer& answer, Nearest& nearest) const;

  std::vector<OutlineSegment> segments_;
  /// A binary heap, from 1.
  std::vector<Box2> boxes_;
};

inline double distanceToBox(const glm::dvec2& point, const Box2& box) {
  return glm::distance(point, glm::clamp(point, box.min, box.max));
}

}  // namespace trimlab

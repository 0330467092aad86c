// A face as a CAD file states it: a surface, and loops of edges in space. It knows no file format.
#pragma once

#include "core/model/model.hpp"
#include "core/support/error.hpp"

namespace trimlab {

/// The input may be sound, but this reader cannot do it, or its result fails a check. Another reader can try.
class Doubt : public Error {
 public:
  using Error::Error;
};

struct SourceSurface {
  SurfaceKind kind = SurfaceKind::spline;
  std::optional<ExactForm> form;
  /// The surface, unless its kind is analytic.
  Surface spline;
  /// Along this axis, `spline` is only a part of a surface that has no end.
  std::array<bool, 2> endless{};
  /// The file's normal is opposite to that of the form or the spline.
  bool flipped = false;
  /// Exporters disagree on which way its normal points, so a single loop keeps what it encloses.
  bool hasDoubtfulNormal = false;
};

struct EdgeUse {
  /// An index into the body's edges.
  int edge;
  bool forward;

  bool operator==(const EdgeUse&) const = default;
};

struct SourceFace {
  SourceSurface surface;
  /// Seen from outside, the face is on their left. With none, it is the whole surface.
  std::vector<std::vector<EdgeUse>> loops;
  /// The outward normal is opposite to the file's normal of the surface.
  bool reversed = false;
  /// The file calls a loop its outer one, and another face runs the other way along each edge.
  bool isEnclosed = false;
  /// A seam that is no isoline gives way to one that is, so that the face's NURBS does not overlap itself.
  bool replacesCrookedSeam = false;
};

/// In millimetres.
struct SourceTolerances {
  /// What the file states.
  double uncertainty = 1e-7;
  /// A gap in a loop, or between an edge and its surface, that is wider than this fails the check.
  double widestGap = 1e-3;
};

}  // namespace trimlab

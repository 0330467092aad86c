#pragma once

#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/planner.hpp"

namespace trimlab {

/// The lines that are smoothed: a plan's boundaries, and the silhouettes that these kernels find in its grids.
class EdgeLines {
 public:
  explicit EdgeLines(Workspace& work) : work_(work) {}

  /// Sizes the arrays before the workspace runs, and returns an estimate of the lines. The plan has `boundaryLines`.
  /// `facings` are those of its grids; without them there are no silhouettes.
  double prepare(const Planner& plan, DeviceSpan<const float> facings);
  /// `halfWidth` is that of dark lines in pixels, or 0 if there are none.
  PictureLines launch(const Planner& plan, DeviceSpan<const float> facings, float halfWidth);
  Counter& count() { return lineCount_; }

 private:
  Workspace& work_;
  Counter spans_{work_, "spans of grids"};
  Scratch<int> firstCrossings_{spans_};
  Counter crossingCount_{work_, "silhouette lines"};
  Scratch<CellCrossing> crossings_{crossingCount_};
  Scratch<LineVertex, 2> silhouettes_{crossingCount_};
  Counter lineCount_{work_, "boundary lines"};
};

}  // namespace trimlab

#pragma once

#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/planner.hpp"

namespace trimlab {

/// Runs the kernels that find a plan's silhouettes, and list the pixels along them and along its boundary lines.
class EdgePixels {
 public:
  explicit EdgePixels(Backend& backend) : work_(backend) {}

  /// The plan has `boundaryLines`. `facings` are those of its grids; without them there are no silhouettes. With
  /// `dark`, the boundary is as wide as a dark edge.
  void find(const Planner& plan, DeviceSpan<const float> facings, bool dark);
  const Output<EdgePixel>& pixels() const { return pixels_; }
  int count() const { return pixelCount_.value(); }
  const Workspace& workspace() const { return work_; }

 private:
  void expectSizes(const Planner& plan);
  void findSilhouettes(const Planner& plan, DeviceSpan<const float> facings);
  void listPixels(const Planner& plan, bool dark);
  int partLength() const { return 2 * work_.processor().spanLength(); }

  Workspace work_;
  Counter spans_{work_, "spans of grids"};
  Scratch<int> firstCrossings_{spans_};
  Counter crossingCount_{work_, "silhouette lines"};
  Scratch<CellCrossing> crossings_{crossingCount_};
  Scratch<LineVertex, 2> silhouettes_{crossingCount_};

  Counter lineCount_{work_, "boundary lines"};
  Scratch<PictureLine> lines_{lineCount_};
  Scratch<int> firstParts_{lineCount_};
  Counter partCount_{work_, "boundary lines"};
  Scratch<int> firstPixels_{partCount_};
  Counter pixelCount_{work_, "edge pixels"};
  Output<EdgePixel> pixels_{pixelCount_};
};

}  // namespace trimlab

#pragma once

#include "cuda/edge_lines.hpp"

namespace trimlab {

/// Runs the kernels that find a plan's silhouettes, and list the pixels along them and along its boundary lines.
class EdgePixels {
 public:
  explicit EdgePixels(Backend& backend) : work_(backend) {}

  /// See `EdgeLines`.
  void find(const Planner& plan, DeviceSpan<const float> facings, float halfWidth);
  const Output<EdgePixel>& pixels() const { return pixels_; }
  int count() const { return pixelCount_.value(); }
  const Workspace& workspace() const { return work_; }

 private:
  void listPixels(const PictureLines& source);
  int partLength() const { return 2 * work_.processor().spanLength(); }

  Workspace work_;
  EdgeLines source_{work_};
  Counter& lineCount_ = source_.count();
  Scratch<PictureLine> lines_{lineCount_};
  Scratch<int> firstParts_{lineCount_};
  Counter partCount_{work_, "boundary lines"};
  Scratch<int> firstPixels_{partCount_};
  Counter pixelCount_{work_, "edge pixels"};
  Output<EdgePixel> pixels_{pixelCount_};
};

}  // namespace trimlab

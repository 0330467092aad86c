#pragma once

#include "core/io/picture.hpp"

namespace trimlab {

struct ImageQuality {
  /// In decibels, over the three colours; at most 100.
  double psnr = 0;
  /// Wang et al., "Image quality assessment: from error visibility to structural similarity": the mean over windows of
  /// 8 x 8 pixels of luma, 4 pixels apart.
  double ssim = 0;
};

ImageQuality qualityOf(const Picture& picture, const Picture& reference);

/// The colours, box-filtered.
Picture shrunk(const Picture& fine, int factor);

}  // namespace trimlab

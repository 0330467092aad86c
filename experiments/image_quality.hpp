#pragma once

#include "render/renderer.hpp"

namespace trimlab {

struct ImageQuality {
  /// In decibels, over the three colours; at most 100.
  double psnr = 0;
  /// Wang et al., "Image quality assessment: from error visibility to structural similarity": the mean over windows of
  /// 8 x 8 pixels of luma, 4 pixels apart.
  double ssim = 0;
};

ImageQuality qualityOf(const Picture& picture, const Picture& reference);

/// The picture at 8 times the size, with the default techniques and no anti-aliasing or edges, box-filtered down. Past
/// 16,384 pixels a side the factor is smaller.
Picture supersampled(const Scene& scene, const Camera& camera, const Settings& settings);

/// The colours, box-filtered.
Picture shrunk(const Picture& fine, int factor);

}  // namespace trimlab

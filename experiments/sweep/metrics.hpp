#pragma once

#include <string>
#include <vector>

namespace trimlab {

/// A number that each run has. Any other name that ends in `_ms` is the time of a step.
struct Metric {
  std::string name;
  std::string title;
  std::string unit;
  /// A rate follows from the times, so the table of results leaves it out.
  bool isRate = false;
};

inline const std::vector<Metric>& metrics() {
  static const std::vector<Metric> all{{"frame_ms_median", "frame time", "ms"},
                                       {"frame_ms_low", "fastest repeat", "ms"},
                                       {"frame_ms_high", "slowest repeat", "ms"},
                                       {"frame_ms_p95", "95th percentile", "ms"},
                                       {"frame_ms_max", "slowest frame", "ms"},
                                       {"frame_ms_ratio", "time over baseline", "ratio"},
                                       {"trim_bytes", "trim data", "bytes"},
                                       {"trim_bytes_ratio", "trim data over baseline", "ratio"},
                                       {"wrong_pixels", "wrong", "pixels"},
                                       {"shifted_pixels", "shifted", "pixels"},
                                       {"psnr_db", "PSNR", "dB"},
                                       {"ssim", "SSIM", "0 to 1"},
                                       {"faces", "faces", "count"},
                                       {"triangles", "triangles", "count"},
                                       {"gpu_bytes", "GPU memory", "bytes"},
                                       {"fps", "frame rate", "1/s", true},
                                       {"triangles_per_s", "triangle rate", "1/s", true}};
  return all;
}

inline Metric metricNamed(const std::string& name) {
  for (const Metric& metric : metrics()) {
    if (metric.name == name) return metric;
  }
  return {name, name.substr(0, name.rfind("_ms")), "ms"};
}

}  // namespace trimlab

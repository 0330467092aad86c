// Judges what a technique draws against the ray caster.
#pragma once

#include "core/io/picture.hpp"
#include "experiments/accuracy/truth.hpp"
#include "render/renderer.hpp"

namespace trimlab {

enum class PixelVerdict : std::uint8_t {
  /// It shows the true face, within the tolerance.
  same,
  /// It shows something else, which is true within the tolerance.
  shifted,
  /// Its error is past the tolerance.
  wrong
};

struct Accuracy {
  /// For each pixel; see `errorsInPixels`.
  std::vector<float> errors;
  std::vector<PixelVerdict> verdicts;
  /// The pixels in which the model truly shows.
  std::int64_t modelPixels = 0;

  std::int64_t count(PixelVerdict verdict) const { return std::count(verdicts.begin(), verdicts.end(), verdict); }
  double greatestError() const { return *std::max_element(errors.begin(), errors.end()); }
  /// The error that only so many pixels exceed, as a share of `modelPixels`. Since that number does not depend on the
  /// technique, no further error can lower the result.
  double errorExceededBy(double share) const;
};

/// Both pictures have depths and faces. `lined` is `bare` with the lines that close gaps, or `bare` again.
///
/// A line is a pixel wide, and lies up to a pixel behind its face, so its own error counts from one pixel on. It mends
/// a wrong pixel that it covers, and hides no other error.
Accuracy judgePixels(const Picture& bare, const Picture& lined, const Truth& truth, double tolerancePixels);

/// Draws the truth's view with the settings, but with no dark edges, and judges it by their tolerance.
Accuracy judgeDrawing(Renderer& renderer, Settings settings, const Truth& truth);

}  // namespace trimlab

// How far each pixel of a picture is from being true; `docs/measuring.md` gives the definition.
//
// A pixel says that a face lies there at some depth, or that nothing does. Two things must hold for that: the point is
// on the trimmed face, and nothing lies in front of it. For each there is a nearest place on the screen where it holds,
// and the error is the distance to the further of the two. Depth counts in pixels too.
#pragma once

#include "core/io/picture.hpp"
#include "experiments/accuracy/truth.hpp"

namespace trimlab {

struct ErrorRequest {
  /// If set, the pixels for whose index this is false are given 0.
  std::function<bool(std::size_t index)> includes;
  /// The search for a pixel ends once its error is known to be no more than this.
  double negligiblePixels = 0;
};

/// The picture has depths and faces, and the size of the truth. No error is given as more than the picture's diagonal.
/// Uses all cores.
std::vector<float> errorsInPixels(const Picture& picture, const Truth& truth, const ErrorRequest& request = {});

}  // namespace trimlab

// Two faces are drawn independently, so a pixel on their common edge can miss both, and show what lies behind. Lines
// along the edges would close that, but also widen each outline, and give pixels to faces that cannot be seen. So here
// each pixel that lies behind its neighbours is tried with a ray against the true faces there.
#pragma once

#include "core/io/picture.hpp"
#include "core/layers/face_locators.hpp"

namespace trimlab {

/// The picture has depths and faces, and was drawn of that scene in that view, to that tolerance. A gap in the model
/// that is narrower than the tolerance can be closed too.
void closeCracks(Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
                 FaceLocators& locators);

}  // namespace trimlab

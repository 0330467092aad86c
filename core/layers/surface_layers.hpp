// The true surface behind each pixel of a picture. It follows from the picture's face ids and depths alone, so every
// technique and both rasterisers have it.
#pragma once

#include "core/io/picture.hpp"
#include "core/layers/face_locators.hpp"

namespace trimlab {

/// Rows run from the top down, and a pixel that shows nothing has zeros.
struct SurfaceLayers {
  /// The picture's, from the camera.
  std::vector<float> depths;
  /// Two a pixel. A cap has zeros too.
  std::vector<double> uv;
  /// Three a pixel: a unit vector in the model's space, on the side of the face that is seen.
  std::vector<float> normals;
};

/// The picture has depths and faces, and was drawn of that scene in that view, to that tolerance.
SurfaceLayers findSurfaceLayers(const Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
                                FaceLocators& locators);

}  // namespace trimlab

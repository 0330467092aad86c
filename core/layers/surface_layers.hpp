// The true surface behind each pixel of a picture. It follows from the picture's face ids and depths alone, so every
// technique and both rasterisers have it.
#pragma once

#include <memory>

#include "core/io/picture.hpp"
#include "core/layers/face_locator.hpp"
#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Rows run from the top down, and a pixel that shows nothing has zeros.
struct SurfaceLayers {
  /// The picture's, from the camera. A line that closes gaps is drawn up to a pixel behind its face, so that it wins
  /// only in a gap. Where that is more than the tolerance, this has the depth of the face.
  std::vector<float> depths;
  /// Two a pixel. A cap has zeros too.
  std::vector<double> uv;
  /// Three a pixel: a unit vector in the model's space, on the side of the face that is seen.
  std::vector<float> normals;
};

/// Keeps what it has prepared for faces until the scene changes.
class SurfaceFinder {
 public:
  /// The picture has depths and faces, and was drawn of that scene in that view, to that tolerance.
  SurfaceLayers find(const Scene& scene, const View& view, const Picture& picture, double tolerancePixels);

 private:
  void prepareFacesIn(const Scene& scene, const Picture& picture);

  /// The identity and the revision of the scene.
  std::pair<Revision, Revision> scene_;
  /// Null for a face that no picture has shown.
  std::vector<std::unique_ptr<const FaceLocator>> locators_;
};

}  // namespace trimlab

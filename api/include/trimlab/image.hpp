// What a frame gives. Include <trimlab/trimlab.hpp>.

#pragma once

#include <trimlab/model.hpp>

#pragma GCC visibility push(default)

namespace trimlab {

struct Image {
  int width = 0;
  int height = 0;
  /// Four bytes a pixel, sRGB and opacity, with rows from the top down.
  std::vector<std::uint8_t> rgba;

  void savePng(const std::string& path) const;
  /// The bytes of that file.
  std::string png() const;
};

struct ImageCamera {
  int width = 0;
  int height = 0;
  std::array<double, 3> eye{}, target{}, up{};
  /// Vertical, in degrees.
  double fov = 0;
  bool orthographic = false;
  /// From the model's space to the eye's, as in OpenGL: x is to the right, y is up, and the depth is -z.
  Matrix4 view{};
  /// From there to OpenGL's clip space, with the model between the near and the far plane.
  Matrix4 projection{};
  /// From the model's space to (x w, y w, depth, w). x and y are in pixels from the top left corner of the picture, so
  /// the centre of a pixel is at halves.
  Matrix4 pixelFromModel{};

  /// One object, with the members' names in snake case.
  std::string json() const;
};

/// Which layers to fill, beside the colours.
struct ImageLayers {
  bool depth = true;
  bool normals = true;
  bool faceIds = true;
  bool instanceIds = true;
  bool uv = true;
};

/// Each layer holds what is nearest at each pixel's centre, with no smoothing, and with rows from the top down. One
/// that was not asked for is empty. Loose curves are in the colours alone. Where there is no face, the ids are `noFace`
/// and the others are 0.
struct LayeredImage : Image {
  static constexpr std::int32_t noFace = -1;
  /// The face id of a section's cap. Its instance is the one that it closes, and its (u, v) is 0.
  static constexpr std::int32_t cap = -2;

  /// Along the view axis.
  std::vector<float> depth;
  /// Three a pixel: the true surface's unit normal in the model's space, on the side that is seen.
  std::vector<float> normals;
  /// Indices into `CadModel::faces` and `CadModel::instances`.
  std::vector<std::int32_t> faceIds;
  std::vector<std::int32_t> instanceIds;
  /// Two a pixel: where the face is nearest to the point that was drawn, on the scale of its knots.
  std::vector<double> uv;
  ImageCamera camera;
  /// The faces that the surface technique could not draw. Only some of the papers' techniques have such limits.
  int refusedFaces = 0;
};

}  // namespace trimlab

#pragma GCC visibility pop

// What techniques give the OpenGL rasteriser. This header needs no OpenGL.
#pragma once

#include "cuda/trim_sampling.hpp"
#include "gl/shader_source.hpp"

namespace trimlab {

/// What the fragments of one pass do.
struct DrawStyle {
  TrimSampling sampling = TrimSampling::centre;
  int samplesAcross = 1;
  /// Fragments that are not opaque go into the A-buffer.
  bool transparent = false;
  /// Fragments in the A-buffer keep what `pass::LayersFromABuffer` reads.
  bool keepsCentreDepths = false;
  bool writesColours = true;
  bool writesFaces = false;
  // As the settings of the same names.
  std::string_view show = "shaded";
  int fragmentWork = 0;
  /// See `shaders/paint.glsl` for these.
  int paint = 0;
  bool hasCaps = false;
  bool hasTies = false;

  /// The definitions that the shaders expect, for fragments with a trim test or without.
  std::string prelude(bool tested = false) const;
};

/// A fragment's test against the loops.
class GlTrimTest {
 public:
  /// The texture units below this one belong to the surface. A test may use eight.
  static constexpr int firstUnit = 4;

  /// Defines the two functions that `shaders/trim.glsl` declares.
  virtual ShaderText glsl() const = 0;
  virtual void bind() const = 0;

 protected:
  ~GlTrimTest() = default;
};

/// Surfaces that can be drawn into the bound framebuffer, in as many passes as a frame has.
class GlSurfaces {
 public:
  /// Draws what needs no trim test.
  virtual void drawComplete(const DrawStyle& style) = 0;
  /// Draws the rest, with that GLSL for the test.
  virtual void drawTrimmed(const DrawStyle& /*style*/, const ShaderText& /*test*/) {}
  /// Draws the dark edges, if there is no plan to take them from.
  virtual void drawOwnEdges(const DrawStyle& /*style*/) {}

 protected:
  ~GlSurfaces() = default;
};

}  // namespace trimlab

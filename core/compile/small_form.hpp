// A face as a few triangles and lines, for when it is small in the picture. It then needs no plan, grid or trim data.
#pragma once

#include <glm/gtc/type_precision.hpp>
#include <limits>

#include "core/compile/compiled_face.hpp"

namespace trimlab {

/// A crowd keeps millions of these, so each coordinate has 16 bits.
struct FormVertex {
  static constexpr float normalLength = 32767, domainSide = 65535;

  /// From the centre of the face's bounds, in the form's `unit`.
  glm::i16vec3 position;
  /// The surface's own.
  glm::i16vec3 normal;
  /// From the corner of the face's domain.
  glm::u16vec2 uv;
};

/// Part of a loop. With u to the right and v upwards, the face is on its left.
struct FormLine {
  std::uint16_t from;
  std::uint16_t to;
  Stroke stroke;
};

struct SmallForm {
  static constexpr int mostSide = 20, mostLines = 256;

  /// The vertices along each side of a grid over the whole domain. The face's `CoverMap` trims it, and where that
  /// cannot tell, the lines do.
  glm::ivec2 side;
  /// Those of the grid, row by row, and then those of the lines.
  std::vector<FormVertex> vertices;
  /// They make closed loops.
  std::vector<FormLine> lines;
  /// In millimetres.
  double unit;
  /// How far any of it can be from the face.
  double error;
  /// Where a view allows a greater error than this, it is faster to plan the face.
  double mostAllowance = std::numeric_limits<double>::infinity();
};

/// For each size up to about 50 pixels, from the coarsest to the finest. A face that would take too many triangles or
/// lines has fewer, or none.
std::vector<SmallForm> makeSmallForms(const Face& face, const CompiledFace& compiled);

/// One with that error. There is none for a face that would take too many triangles or lines, or whose creases would
/// be lit as if they were smooth.
std::optional<SmallForm> makeSmallForm(const Face& face, const CompiledFace& compiled, double error);

}  // namespace trimlab

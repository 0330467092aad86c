// A face as a few triangles and lines, for when it is a few pixels across. It then needs no plan, grid or trim data.
#pragma once

#include "core/compile/compiled_face.hpp"

namespace trimlab {

struct FormVertex {
  /// From the centre of the face's bounds.
  glm::vec3 position;
  /// The surface's own.
  glm::vec3 normal;
  /// Within the face's domain, which runs from 0 to 1.
  glm::vec2 uv;
};

/// Part of a loop. With u to the right and v upwards, the face is on its left.
struct FormLine {
  std::uint16_t from;
  std::uint16_t to;
  Stroke stroke;
};

struct SmallForm {
  static constexpr int mostSide = 20, mostLines = 192;

  /// The vertices along each side of a grid over the whole domain. The face's `CoverMap` trims it: all is drawn but
  /// the cells that are outside.
  glm::ivec2 side;
  /// Those of the grid, row by row, and then those of the lines.
  std::vector<FormVertex> vertices;
  std::vector<FormLine> lines;
  /// How far any of it can be from the face.
  double error;
};

/// From the coarsest to the finest. A face that would take too many triangles or lines has fewer, or none.
std::vector<SmallForm> makeSmallForms(const Face& face, const CompiledFace& compiled);

}  // namespace trimlab

#pragma once

#include "gl/objects.hpp"
#include "techniques/table/kernels/intercept_table.hpp"

namespace trimlab::techniques::table {

/// Lets a shader read a table's strips, rows and intercepts, on three units in a row.
class TableTextures {
 public:
  void bind(int firstUnit, const InterceptTable& table) const {
    strips_.bind(firstUnit, table.strips());
    rows_.bind(firstUnit + 1, table.rows());
    intercepts_.bind(firstUnit + 2, table.intercepts());
  }

 private:
  BufferTexture strips_{GL_RG32I};
  BufferTexture rows_{GL_RG32I};
  BufferTexture intercepts_{GL_R32UI};
};

}  // namespace trimlab::techniques::table

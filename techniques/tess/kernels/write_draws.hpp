#pragma once

#include "cuda/kernels/tiles.hpp"

namespace trimlab::techniques::tess {

/// The layout that `glMultiDrawArraysIndirect` reads.
struct DrawCommand {
  int count;
  int instances;
  int first;
  int firstInstance;
};

/// Each draw has a share of the vertices, and takes the tiles whose vertices start within that share.
struct WriteDraws {
  TileOffsets offsets;
  int completeTiles;
  int tiles;
  int completeDraws;
  int share;
  DeviceSpan<DrawCommand> draws;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const bool trimmed = index >= completeDraws;
    const int first = trimmed ? completeTiles : 0;
    const int last = trimmed ? tiles : completeTiles;
    const int start = offsets[first].vertices + (trimmed ? index - completeDraws : index) * share;
    const int from = partitionPoint(first, last, [&](int tile) { return offsets[tile].vertices < start; });
    const int to = partitionPoint(from, last, [&](int tile) { return offsets[tile].vertices < start + share; });
    draws[index] = {to - from, 1, from, 0};
  }
};

}  // namespace trimlab::techniques::tess

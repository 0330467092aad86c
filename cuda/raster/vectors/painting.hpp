// The analyses and the hatching of caps, for the pixels of one vector.
#pragma once

#include "cuda/raster/vectors/block_samples.hpp"

TRIMLAB_BEGIN_LANES

using Real = Floats;
using glm::mat3, glm::vec2, glm::vec4;
using glsl::draftPaint, glsl::gaussianPaint, glsl::LookBuffer, glsl::meanPaint, glsl::realsAt, glsl::SurfaceCell;

TRIMLAB_FN Floats fractionOf(Floats values) {
  const Floats rest = values - toFloats(toInts(min(max(values, -1e9F), 1e9F)));
  return select(Floats(0.0F) > rest, rest + 1.0F, rest);
}

#include "cuda/portable/paint.inc"

TRIMLAB_FN Ints byteOf(Floats values) { return toInts(saturated(values) * 255.0F + 0.5F); }
template <int Channel>
TRIMLAB_FN Floats channelOf(Ints colours) {
  return toFloats(shiftedRight<8 * Channel>(colours) & 255) * (1.0F / 255);
}
TRIMLAB_FN Ints opaqueColoursOf(const Triple& colour) {
  return byteOf(colour.x) | shiftedLeft<8>(byteOf(colour.y)) | shiftedLeft<16>(byteOf(colour.z)) |
         static_cast<int>(0xFF000000);
}

TRIMLAB_FN Triple selectEach(Flags flags, const Triple& ifSet, const Triple& otherwise) {
  return {select(flags, ifSet.x, otherwise.x), select(flags, ifSet.y, otherwise.y),
          select(flags, ifSet.z, otherwise.z)};
}

/// The lanes of one vector that an analysis colours.
class AnalysedLanes {
 public:
  TRIMLAB_FN explicit AnalysedLanes(const BlockJob& job) : job_(job) {}

  /// `x` and `y` are the offsets for the triangle's ramps.
  TRIMLAB_FN void add(const ScreenTriangle& triangle, Flags own, Floats x, Floats y) {
    lanes = either(lanes, own);
    const Triple normal{valuesOf(triangle.normal[0], x, y), valuesOf(triangle.normal[1], x, y),
                        valuesOf(triangle.normal[2], x, y)};
    normal_ = selectEach(own, normal, normal_);
    if (job_.frame.paint == glsl::zebraPaint) {
      const auto [alongX, alongY] = triangle.turn();
      turn_ = {selectEach(own, {alongX.x, alongX.y, alongX.z}, turn_.alongX),
               selectEach(own, {alongY.x, alongY.y, alongY.z}, turn_.alongY)};
    }
    if (glsl::lookOf(job_.looks, triangle.placement).surface == 0) return;
    const TileRecord& tile = job_.tiles[triangle.tile];
    const Floats w = Projection{job_.frame}.isPerspective() ? 1.0F / valuesOf(triangle.nearness, x, y) : Floats(1.0F);
    curved_ = either(curved_, own);
    u_ = select(own, tile.origin.x + tile.size.x * saturated(valuesOf(triangle.local[0], x, y) * w), u_);
    v_ = select(own, tile.origin.y + tile.size.y * saturated(valuesOf(triangle.local[1], x, y) * w), v_);
  }

  /// `x` and `y` are the centres of the pixels.
  TRIMLAB_FN Ints colours(Ints faces, Floats x, Floats y) const {
    Shape shape{unitOf(normal_), 0.0F, 0.0F};
    if (any(curved_)) evaluateCurved(faces, shape);
    return opaqueColoursOf(paintOf(job_.frame.paint, shape, x, y, turn_, job_.frame.paintParameters, job_.frame.size));
  }

  Flags lanes = noLanes();

 private:
  /// A vector seldom lies on more than one cell, so it takes each in turn.
  TRIMLAB_FN void evaluateCurved(Ints faces, Shape& shape) const {
    std::array<float, laneCount> us, vs;
    std::array<int, laneCount> placements;
    store(u_, us.data());
    store(v_, vs.data());
    store(faces, placements.data());
    const bool bends = job_.frame.paint == gaussianPaint || job_.frame.paint == meanPaint;
    for (Flags left = curved_; any(left);) {
      const int lane = firstOf(left);
      const glsl::PlacementLook look = glsl::lookOf(job_.looks, placements[lane]);
      const SurfaceCell cell = glsl::cellAt(job_.looks, look.surface, {us[lane], vs[lane]});
      const Flags isBefore = either(Floats(cell.from.x) > u_, Floats(cell.from.y) > v_);
      const Flags isInCell = without(both(Floats(cell.to.x) > u_, Floats(cell.to.y) > v_), isBefore);
      const Flags own = either(both(both(left, isInCell), faces == placements[lane]), laneNumbers() == lane);
      left = without(left, own);
      const mat3 eyeFromPart = mat3(job_.frame.eyeFromModel) * glsl::modelFromPartOf(job_.looks, look);
      const Shape found = bends ? shapeAt(job_.looks, cell, eyeFromPart, u_, v_, normal_, true)
                                : shapeAt(job_.looks, cell, eyeFromPart, u_, v_, normal_, false);
      shape = {selectEach(own, found.normal, shape.normal), select(own, found.mean, shape.mean),
               select(own, found.gaussian, shape.gaussian)};
    }
  }

  const BlockJob& job_;
  Flags curved_ = noLanes();
  Triple normal_{0.0F, 0.0F, 1.0F};
  Turn turn_{{0.0F, 0.0F, 0.0F}, {0.0F, 0.0F, 0.0F}};
  /// Over the face's domain.
  Floats u_ = 0.0F;
  Floats v_ = 0.0F;
};

TRIMLAB_FN Ints withCapsHatched(const glsl::FrameRecord& frame, Ints colours, Ints faces, Floats x, Floats y) {
  const Flags isCap = faces > frame.firstCap - 1;
  if (!any(isCap)) return colours;
  const Triple plain{channelOf<0>(colours), channelOf<1>(colours), channelOf<2>(colours)};
  return select(isCap, opaqueColoursOf(hatched(plain, x, y, toFloats(faces + -frame.firstCap), frame.pictureScale)),
                colours);
}

TRIMLAB_END_LANES

// The tiles of a plan as Bézier patches, chosen on the host, for the two pipelines that draw such patches.
#pragma once

#include "cuda/planner.hpp"
#include "gl/objects.hpp"
#include "techniques/shared/cubics.hpp"

namespace trimlab {
namespace glsl {

using glm::vec4;
#include "techniques/shared/piece_record.inc"

}  // namespace glsl

using glsl::PieceRecord;
static_assert(sizeof(PieceRecord) == 48);

/// Each band is divided at its knots and, for cubics, halved until they are close enough. A piece is where two such
/// intervals cross, so neighbours agree along their common edge as tiles do.
class BezierPieces {
 public:
  static constexpr PlanProducts reads{.tileExtents = true};

  /// `cubicErrorPixels` is 0 for the exact patches of any degree.
  void update(const Scene& scene, const Planner& plan, double cubicErrorPixels,
              Reduction reduction = Reduction::tangents);
  /// Those that the pieces name.
  const std::vector<TileExtent>& tiles() const { return tiles_; }

  /// The pieces of complete tiles come first. Their `levels` keep the tolerance.
  std::vector<PieceRecord> pieces;
  int completeCount = 0;
  /// The pieces' control points, weighted and in eye space.
  std::vector<glm::vec4> points;

 private:
  /// The nodes of one face's hierarchy that have been needed so far, by their rectangle.
  using Hierarchy = std::map<std::array<double, 4>, BicubicPatch>;
  class Selector;

  FaceTracker tracker_;
  std::vector<Hierarchy> hierarchies_;
  std::vector<TileExtent> tiles_;
};

/// Makes the pieces readable to `techniques/shared/bezier.glsl`.
class PieceBuffers {
 public:
  void assign(const BezierPieces& source) {
    records_.assign<PieceRecord>(source.pieces);
    points_.assign<glm::vec4>(source.points);
    pointCount_ = source.points.size();
  }
  void bind() const {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, records_.name());
    texture_.bind(0, points_, pointCount_);
  }
  const Buffer& records() const { return records_; }
  std::size_t bytes() const { return records_.bytes() + points_.bytes(); }

 private:
  Buffer records_;
  Buffer points_;
  std::size_t pointCount_ = 0;
  BufferTexture texture_{GL_RGBA32F};
};

}  // namespace trimlab

// What is asked of a plan. It always has bands and tiles, and computes the rest only for those who ask.
#pragma once

#include <algorithm>

#include "cuda/kernels/tiles.hpp"

namespace trimlab {

/// What a consumer reads of a plan. Those of all consumers of a frame are joined with `|`.
struct PlanProducts {
  /// A `TileRecord` for each tile.
  Use tileRecords = Use::none;
  /// The basis grids of the bands, and the control points of the tiles.
  Use splines = Use::none;
  /// The loops as lines on the surface.
  Use boundaryLines = Use::none;
  /// A `TileExtent` for each tile.
  bool tileExtents = false;
  /// The loops as segments in the domain, fine enough to leave a share of the tolerance to what is built on them.
  bool trimSegments = false;
  /// The facing of each vertex of the tiles' grids; see `facingOf`.
  bool facings = false;
  /// Each face that is smaller than the tolerance as one point, in place of its tiles.
  bool facePoints = false;
  /// Each face that has a small form within the tolerance as a `PlacedForm`, in place of its tiles and its lines.
  bool smallForms = false;

  static PlanProducts all() { return {Use::drawing, Use::drawing, Use::drawing, true, true, true, true}; }

  PlanProducts operator|(const PlanProducts& other) const {
    return {std::max(tileRecords, other.tileRecords),
            std::max(splines, other.splines),
            std::max(boundaryLines, other.boundaryLines),
            tileExtents || other.tileExtents,
            trimSegments || other.trimSegments,
            facings || other.facings,
            facePoints || other.facePoints,
            smallForms || other.smallForms};
  }
  bool operator==(const PlanProducts&) const = default;
};

/// How faces are divided. It holds for all plans of one planner.
struct PlanOptions {
  GridPattern pattern = GridPattern::plain;
  BasisLayout layout = BasisLayout::indexed;
  int mostLevel = highestLevel;
  /// See `Fineness`.
  int fixedSteps = 0;
  /// The rest of the tolerance is left to the technique.
  double toleranceShare = 1;
  /// Steps come from the widths of slefe boxes, in place of the bounds on derivatives.
  bool usesSlefes = false;
  /// The faces of a crowd get small forms; see `FormChoice`.
  bool keepsSmallForms = false;
};

/// What can change from one plan to the next, beside the scene and the view.
struct PlanRequest {
  PlanProducts products;
  double tolerancePixels = 0.5;
  /// A factor on the tolerance of the trim segments and of all that is built on them.
  double trimShare = 1;
  /// Without culling, only what is out of view and whole patches that are trimmed away are left out.
  bool culls = true;
  /// Nothing is drawn of what lies behind a face.
  bool opaque = true;
  /// Faces are drawn only where they cover the centre of a pixel.
  bool samplesCentres = true;
  /// A section leaves the solids closed.
  bool capsCuts = false;

  bool operator==(const PlanRequest&) const = default;
};

}  // namespace trimlab

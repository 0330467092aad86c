#include "techniques/shared/bezier_pieces.hpp"

#include <set>

#include "core/support/parallel.hpp"

namespace trimlab {

/// Chooses the pieces of one face's tiles.
class BezierPieces::Selector {
 public:
  Selector(const Surface& surface, Hierarchy& hierarchy, double errorPixels, Reduction reduction)
      : surface_(surface), hierarchy_(hierarchy), errorPixels_(errorPixels), reduction_(reduction) {}

  /// Halves the intervals of the tile's bands where a cubic is too far off. Returns whether it did.
  bool refine(const TileExtent& tile) {
    const double narrowest = 1e-5;
    std::array<std::set<double>, 2> cuts;
    forEachPiece(tile, [&](const Box2& uv, const BicubicPatch& node) {
      const int axis = node.worseAxis;
      if (node.error * tile.pixelsPerUnit > errorPixels_ && uv.size()[axis] > narrowest * tile.uv.size()[axis])
        cuts[axis].insert(uv.centre()[axis]);
    });
    for (int axis = 0; axis < 2; ++axis) {
      std::vector<double>& breaks = breaksOf(tile, axis);
      breaks.insert(breaks.end(), cuts[axis].begin(), cuts[axis].end());
      std::sort(breaks.begin(), breaks.end());
    }
    return !cuts[0].empty() || !cuts[1].empty();
  }

  template <class Visit>
  void forEachPiece(const TileExtent& tile, const Visit& visit) {
    const std::vector<double>& us = breaksOf(tile, 0);
    const std::vector<double>& vs = breaksOf(tile, 1);
    for (int j = 1; j < sizeOf(vs); ++j) {
      std::optional<Surface> strip;
      for (int i = 1; i < sizeOf(us); ++i) {
        const auto [entry, isNew] = hierarchy_.try_emplace({vs[j - 1], vs[j], us[i - 1], us[i]});
        if (isNew && !strip) strip = surface_.cut(1, vs[j - 1], vs[j]);
        if (isNew && strip) entry->second.surface = strip->cut(0, us[i - 1], us[i]);
        if (isNew && errorPixels_ > 0) entry->second = toBicubic(entry->second.surface, reduction_);
        visit(Box2{{us[i - 1], vs[j - 1]}, {us[i], vs[j]}}, entry->second);
      }
    }
  }

 private:
  std::vector<double>& breaksOf(const TileExtent& tile, int axis) {
    std::vector<double>& breaks = breaksOfBands_[tile.bands[axis]];
    if (breaks.empty()) breaks = surface_.knots[axis].breaks(tile.uv.min[axis], tile.uv.max[axis]);
    return breaks;
  }

  const Surface& surface_;
  Hierarchy& hierarchy_;
  double errorPixels_;
  Reduction reduction_;
  std::map<int, std::vector<double>> breaksOfBands_;
};

namespace {

struct TilePieces {
  std::vector<PieceRecord> pieces;
  std::vector<glm::vec4> points;

  void add(const Scene& scene, const View& view, const TileExtent& tile, const Box2& uv, const Surface& patch) {
    const glm::dvec2 from = (uv.min - tile.uv.min) / tile.uv.size();
    const glm::dvec2 to = (uv.max - tile.uv.min) / tile.uv.size();
    const glm::ivec2 levels = glm::max(glm::ceil(glm::dvec2(tile.levels) * (to - from) - 1e-6), 1.0);
    pieces.push_back(
        {glm::vec4(from, to), levels, {patch.knots[0].degree, patch.knots[1].degree}, sizeOf(points), 0, {0, 0}});
    const glm::dmat4& transform = scene.model().instances[scene.placements()[tile.placement].instance].modelFromPart;
    const Pose pose = Pose::of(transform).seenIn(view);
    const double scale = scene.model().faces[tile.face].surface.points[0].w;
    for (const glm::dvec4& point : patch.points)
      points.emplace_back(glm::dvec4(pose(glm::dvec3(point)), 1) * (point.w / scale));
  }
};

}  // namespace

void BezierPieces::update(const Scene& scene, const Planner& plan, double cubicErrorPixels, Reduction reduction) {
  hierarchies_.resize(scene.model().faces.size());
  for (const int face : tracker_.takeChanged(scene)) hierarchies_[face].clear();
  plan.readTiles(0, tiles_);
  std::vector<std::vector<int>> tilesOfFaces(hierarchies_.size());
  for (int tile = 0; tile < sizeOf(tiles_); ++tile) tilesOfFaces[tiles_[tile].face].push_back(tile);

  std::vector<TilePieces> made(tiles_.size());
  forEachInParallel(sizeOf(tilesOfFaces), [&](int face) {
    Selector selector(scene.model().faces[face].surface, hierarchies_[face], cubicErrorPixels, reduction);
    for (bool changed = cubicErrorPixels > 0; std::exchange(changed, false);) {
      for (const int tile : tilesOfFaces[face]) changed = selector.refine(tiles_[tile]) || changed;
    }
    std::size_t used = 0;
    for (const int tile : tilesOfFaces[face]) {
      selector.forEachPiece(tiles_[tile], [&](const Box2& uv, const BicubicPatch& node) {
        made[tile].add(scene, plan.plannedView(), tiles_[tile], uv, node.surface);
      });
      used += made[tile].pieces.size();
    }
    // A long zoom would otherwise keep every level that it went through.
    if (hierarchies_[face].size() > 16 * used + 1024) hierarchies_[face].clear();
  });

  pieces.clear();
  points.clear();
  completeCount = 0;
  for (int tile = 0; tile < sizeOf(made); ++tile) {
    for (PieceRecord piece : made[tile].pieces) {
      piece.firstPoint += sizeOf(points);
      piece.tile = tile;
      pieces.push_back(piece);
    }
    points.insert(points.end(), made[tile].points.begin(), made[tile].points.end());
    if (tile < plan.completeTileCount()) completeCount = sizeOf(pieces);
  }
}

}  // namespace trimlab

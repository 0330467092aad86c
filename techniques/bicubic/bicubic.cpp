// Geiger, sections 3.2 and 3.3: bicubic patches on predefined grids. All patches with one grid are instances of one
// draw, and all draws are one call.
#include <bit>

#include "render/registry.hpp"
#include "techniques/shared/bezier_pieces.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab::techniques::bicubic {
namespace {

const Option<bool> batchingOption{
    .name = "batching", .standard = true, .help = "Draw all patches in one call, and not each in its own"};
const Option<std::string> reductionOption{.name = "cubic-reduction",
                                          .standard = "tangents",
                                          .choices = {{"tangents", "Keep the derivatives at the ends"},
                                                      {"least-squares", "Geiger's: stay near the control points"}},
                                          .help = "How a degree above 3 is lowered"};
const Option<double> detailOption{
    .name = "bicubic-detail",
    .standard = 0,
    .range = {0, 1000},
    .unit = "steps for 100 pixels",
    .help = "Geiger's level of detail: the steps for each 100 pixels that a patch spans; 0 follows the tolerance"};

/// Equations 25 and 26: the longer side of the box round the control points on the screen.
double coveragePixels(std::span<const glm::vec4> points, const View& view) {
  Box2 box;
  for (const glm::vec4& point : points) {
    const glm::dvec3 inEye = glm::dvec3(point) / double{point.w};
    // A point behind the eye has no place on the screen.
    if (!view.orthographic && -inEye.z <= view.nearDepth) return std::max(view.size.x, view.size.y);
    box.add(view.toPixel(inEye));
  }
  return std::max(box.size().x, box.size().y);
}

/// The layout that `glMultiDrawElementsIndirect` reads.
struct IndexedDraw {
  int count;
  int instances;
  int firstIndex;
  int firstVertex;
  int firstInstance;
};

class BicubicSurface final : public TiledSurface {
 public:
  BicubicSurface(const Device& device, const Settings& settings)
      : TiledSurface(device, {"techniques/bicubic/bicubic.vert"},
                     {.options = {.toleranceShare = 1 - cubicShare}, .products = BezierPieces::reads}),
        batching_(batchingOption.in(settings)),
        reduction_(reductionOption.in(settings) == "tangents" ? Reduction::tangents : Reduction::leastSquares),
        detail_(detailOption.in(settings)) {
    vertexArray_.addFloats(0, 2, 0);
    vertexArray_.addFloats(1, 4, offsetof(PieceRecord, corners));
    vertexArray_.addIntegers(1, 2, offsetof(PieceRecord, firstPoint));
    glVertexArrayBindingDivisor(vertexArray_, 1, 1);
  }

 private:
  /// This share of the tolerance goes to the approximation by cubics.
  static constexpr double cubicShare = 0.2;
  /// Grids have 1, 2, 4 and so on up to 1024 steps along each axis.
  static constexpr int sizes = 11;
  static constexpr int mostSteps = 1 << (sizes - 1);

  static int gridOf(const PieceRecord& piece) {
    const auto exponent = [](int level) { return static_cast<int>(std::bit_width(static_cast<unsigned>(level - 1))); };
    return exponent(piece.levels.y) * sizes + exponent(piece.levels.x);
  }

  /// A grid is made when it is first needed.
  const IndexedDraw& drawOf(int grid) {
    if (grids_.contains(grid)) return grids_[grid];
    const glm::ivec2 steps(1 << grid % sizes, 1 << grid / sizes);
    const IndexedDraw draw{6 * steps.x * steps.y, 0, sizeOf(indices_), sizeOf(points_), 0};
    for (int j = 0, index = 0; j <= steps.y; ++j) {
      for (int i = 0; i <= steps.x; ++i, ++index) {
        points_.push_back(glm::vec2(i, j) / glm::vec2(steps));
        const int above = index + steps.x + 1;
        if (i < steps.x && j < steps.y)
          indices_.insert(indices_.end(), {index, index + 1, above + 1, index, above + 1, above});
      }
    }
    gridPoints_.assign<glm::vec2>(points_);
    gridIndices_.assign<int>(indices_);
    return grids_[grid] = draw;
  }

  /// Equation 27. His coarsest grid has two steps.
  void chooseLevelsByCoverage(const View& view) {
    for (PieceRecord& piece : source_.pieces) {
      const double pixels = coveragePixels(std::span(source_.points).subspan(piece.firstPoint, 16), view);
      piece.levels = glm::ivec2(std::max(2, stepsFor(detail_ * pixels / 100, mostSteps)));
    }
  }

  void build(const Frame& frame) override {
    source_.update(frame.scene, plan(), cubicShare * frame.settings.tolerancePixels, reduction_);
    std::vector<PieceRecord>& pieces = source_.pieces;
    if (detail_ > 0) chooseLevelsByCoverage(frame.view);
    const auto byGrid = [](const PieceRecord& a, const PieceRecord& b) { return gridOf(a) < gridOf(b); };
    std::stable_sort(pieces.begin(), pieces.begin() + source_.completeCount, byGrid);
    std::stable_sort(pieces.begin() + source_.completeCount, pieces.end(), byGrid);
    draws_.clear();
    triangles_ = completeDraws_ = 0;
    for (int piece = 0; piece < sizeOf(pieces); ++piece) {
      if (piece == 0 || !batching_ || piece == source_.completeCount ||
          gridOf(pieces[piece]) != gridOf(pieces[piece - 1])) {
        draws_.push_back(drawOf(gridOf(pieces[piece])));
        draws_.back().firstInstance = piece;
      }
      ++draws_.back().instances;
      triangles_ += draws_.back().count / 3;
      if (piece < source_.completeCount) completeDraws_ = sizeOf(draws_);
    }
    buffers_.assign(source_);
    drawBuffer_.assign<IndexedDraw>(draws_);
  }

  void drawTiles(bool trimmed) override {
    const int first = trimmed ? completeDraws_ : 0;
    buffers_.bind();
    vertexArray_.bind(0, gridPoints_, sizeof(glm::vec2), &gridIndices_);
    vertexArray_.bind(1, buffers_.records(), sizeof(PieceRecord));
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, drawBuffer_.name());
    const int last = trimmed ? sizeOf(draws_) : completeDraws_;
    const int atOnce = batching_ ? last - first : 1;
    for (int draw = first; draw < last; draw += atOnce) {
      glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, bufferOffset(draw * sizeof(IndexedDraw)), atOnce, 0);
    }
  }

  std::int64_t triangleCount() const override { return triangles_; }
  std::size_t allocatedBytes() const override { return buffers_.bytes() + gridPoints_.bytes() + gridIndices_.bytes(); }

  bool batching_;
  Reduction reduction_;
  double detail_;
  BezierPieces source_;
  PieceBuffers buffers_;
  std::map<int, IndexedDraw> grids_;
  std::vector<glm::vec2> points_;
  std::vector<int> indices_;
  std::vector<IndexedDraw> draws_;
  int completeDraws_ = 0;
  std::int64_t triangles_ = 0;
  Buffer gridPoints_;
  Buffer gridIndices_;
  Buffer drawBuffer_;
  VertexArray vertexArray_;
};

}  // namespace

SurfaceEntry describe() {
  return {.name = "bicubic",
          .help = "Bicubic approximations on predefined grids (Geiger)",
          .options = {batchingOption, reductionOption, detailOption},
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<BicubicSurface>(device, settings);
          }};
}

}  // namespace trimlab::techniques::bicubic

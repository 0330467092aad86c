// Schollmeyer and Froehlich, section 5: an estimation pass divides the Bézier patches that need more than the
// hardware's tessellation level, and transform feedback hands the parts to the pass that draws.
#include "gl/patch_batches.hpp"
#include "render/registry.hpp"
#include "techniques/shared/bezier_pieces.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab::techniques::feedback {
namespace {

const Option<std::string> estimateOption{
    .name = "estimate",
    .standard = "bound",
    .choices = {{"bound", "A proven bound on the error"}, {"area", "The paper's: from the area on the screen"}},
    .help = "How tessellation levels are chosen"};
const Option<bool> pretessellationOption{
    .name = "pretessellation", .standard = true, .help = "Divide patches that need more than the hardware's level"};

/// See `part.glsl`.
struct PackedPart {
  int piece;
  int cell;
  glm::ivec2 levels;
};

class FeedbackSurface final : public TiledSurface {
 public:
  explicit FeedbackSurface(const Device& device)
      : TiledSurface(device,
                     {"techniques/feedback/feedback.vert", "techniques/feedback/feedback.tesc",
                      "techniques/feedback/feedback.tese"},
                     {.options = {.mostLevel = highestLevel * mostParts}, .products = BezierPieces::reads}),
        estimator_(programsOf(device.rasteriser)
                       .get({.files = {"techniques/shared/patch_index.vert", "techniques/feedback/estimate.tesc",
                                       "techniques/feedback/estimate.tese", "techniques/feedback/estimate.geom"},
                             .captured = {"part"}})) {
    vertexArray_.addIntegers(0, 4, 0);
    feedback_.allocate(64 * sizeof(PackedPart), false);
    // With no image the framebuffer needs a size to be complete.
    glNamedFramebufferParameteri(nowhere_, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
    glNamedFramebufferParameteri(nowhere_, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 1);
  }

 private:
  static constexpr int mostParts = 32;

  /// All pieces of a placement are divided alike, so that their edges still match.
  void choosePresplits(int placements) {
    std::vector<int> parts(placements, 1);
    for (const PieceRecord& piece : source_.pieces) {
      parts[piece.placement] =
          std::max(parts[piece.placement], (std::max(piece.levels.x, piece.levels.y) - 1) / highestLevel + 1);
    }
    for (PieceRecord& piece : source_.pieces) piece.presplit = parts[piece.placement];
  }

  /// Returns how many parts there are. If the buffer is too small, they are not all in it.
  std::size_t estimate(const Settings& settings) {
    const bool byArea = estimateOption.in(settings) == "area";
    PatchBatches batches;
    for (int piece = 0; piece < sizeOf(source_.pieces); ++piece) {
      const int side = (byArea ? 8 : source_.pieces[piece].presplit) + 1;
      batches.add(piece, side * side);
    }
    const GlSwitch unseen(GL_RASTERIZER_DISCARD, true);
    glBindFramebuffer(GL_FRAMEBUFFER, nowhere_);
    glUseProgram(estimator_);
    glUniform1i(0, byArea ? 1 : 0);
    glUniform1i(1, pretessellationOption.in(settings) ? mostParts : 1);
    buffers_.bind();
    glBindVertexArray(noVertices_);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, feedback_.name());
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query_);
    glBeginTransformFeedback(GL_POINTS);
    batches.draw();
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    GLuint written = 0;
    glGetQueryObjectuiv(query_, GL_QUERY_RESULT, &written);
    return written;
  }

  void build(const Frame& frame) override {
    source_.update(frame.scene, plan(), 0);
    choosePresplits(sizeOf(frame.scene.placements()));
    buffers_.assign(source_);
    std::size_t count = 0;
    // A buffer that is full to the last entry may have lost some.
    while (!source_.pieces.empty() && (count = estimate(frame.settings)) == feedback_.bytes() / sizeof(PackedPart)) {
      feedback_.allocate(std::max(4 * count, 2 * source_.pieces.size()) * sizeof(PackedPart), false);
    }
    // Only the batches need this read-back.
    parts_.resize(count);
    feedback_.download(parts_.data(), count * sizeof(PackedPart));
    batches_ = {};
    triangles_ = 0;
    for (int part = 0; part < sizeOf(parts_); ++part) {
      const glm::ivec2 levels = parts_[part].levels;
      batches_[parts_[part].piece < source_.completeCount ? 0 : 1].add(
          part, (gridSteps(levels.x) + 1) * (gridSteps(levels.y) + 1));
      triangles_ += tessellatedTriangles(levels);
    }
  }

  void drawTiles(bool trimmed) override {
    buffers_.bind();
    vertexArray_.bind(0, feedback_, sizeof(PackedPart));
    batches_[trimmed ? 1 : 0].draw();
  }

  std::int64_t triangleCount() const override { return triangles_; }
  std::size_t allocatedBytes() const override { return buffers_.bytes() + feedback_.bytes(); }

  GLuint estimator_;
  BezierPieces source_;
  PieceBuffers buffers_;
  Buffer feedback_;
  std::vector<PackedPart> parts_;
  std::array<PatchBatches, 2> batches_;
  std::int64_t triangles_ = 0;
  VertexArray vertexArray_;
  GlHandle noVertices_ = makeVertexArray();
  GlHandle nowhere_ = makeFramebuffer();
  GlHandle query_ = makeQuery();
};

}  // namespace

SurfaceEntry describe() {
  return {.name = "feedback",
          .help = "Bézier patches, divided through transform feedback (Schollmeyer and Froehlich)",
          .options = {estimateOption, pretessellationOption},
          .make = [](const Device& device, const Settings& /*settings*/) {
            return std::make_unique<FeedbackSurface>(device);
          }};
}

}  // namespace trimlab::techniques::feedback

// Schollmeyer and Froehlich, section 5: the device estimates each Bézier patch's levels. A pass divides those that need
// more than the hardware's level, and transform feedback hands the parts to the pass that draws.
#include "gl/patch_batches.hpp"
#include "render/registry.hpp"
#include "techniques/feedback/level_estimator.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab::techniques::feedback {
namespace {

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
  FeedbackSurface(const Device& device, const Settings& settings)
      : TiledSurface(device,
                     {pretessellationOption.in(settings) ? "techniques/feedback/feedback.vert"
                                                         : "techniques/feedback/undivided.vert",
                      "techniques/feedback/feedback.tesc", "techniques/feedback/feedback.tese"},
                     {.options = {.mostLevel = highestLevel * mostParts}, .products = BezierPieces::reads}),
        programs_(programsOf(device.rasteriser)),
        divides_(pretessellationOption.in(settings)),
        levels_(programs_, settings.estimate) {
    vertexArray_.addIntegers(0, 4, 0);
    feedback_.allocate(64 * sizeof(PackedPart), false);
    // With no image the framebuffer needs a size to be complete.
    glNamedFramebufferParameteri(nowhere_, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
    glNamedFramebufferParameteri(nowhere_, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 1);
  }

 private:
  /// Returns how many parts there are. If the buffer is too small, they are not all in it.
  std::size_t divide() {
    // The host does not know the numbers of parts, so a batch is as many patches as can have the most.
    constexpr int patchesPerDraw = 48;
    PatchBatches batches;
    for (int piece = 0; piece < sizeOf(source_.pieces); ++piece) batches.add(piece, verticesPerDraw / patchesPerDraw);
    const GlSwitch unseen(GL_RASTERIZER_DISCARD, true);
    glBindFramebuffer(GL_FRAMEBUFFER, nowhere_);
    glUseProgram(programs_.get({.files = {"techniques/shared/patch_index.vert", "techniques/feedback/estimate.tesc",
                                          "techniques/feedback/estimate.tese", "techniques/feedback/estimate.geom"},
                                .captured = {"part"}}));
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

  void pretessellate() {
    std::size_t count = 0;
    // A buffer that is full to the last entry may have lost some.
    while (!source_.pieces.empty() && (count = divide()) == feedback_.bytes() / sizeof(PackedPart)) {
      feedback_.allocate(std::max(4 * count, 2 * source_.pieces.size()) * sizeof(PackedPart), false);
    }
    parts_.resize(count);
    feedback_.download(parts_.data(), count * sizeof(PackedPart));
  }

  void leaveUndivided() {
    parts_.clear();
    for (const glm::ivec2& levels : levels_.download())
      parts_.push_back({sizeOf(parts_), 0, glm::min(levels, highestLevel)});
  }

  void build(const Frame& frame) override {
    source_.update(frame.scene, plan(), 0);
    buffers_.assign(source_);
    buffers_.bind();
    levels_.run(frame.scene, source_);
    // Only the batches and the count of triangles need the parts on the host.
    divides_ ? pretessellate() : leaveUndivided();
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
    levels_.bind();
    divides_ ? vertexArray_.bind(0, feedback_, sizeof(PackedPart)) : glBindVertexArray(noVertices_);
    batches_[trimmed ? 1 : 0].draw();
  }

  std::int64_t triangleCount() const override { return triangles_; }
  std::size_t allocatedBytes() const override { return buffers_.bytes() + levels_.bytes() + feedback_.bytes(); }

  ProgramCache& programs_;
  bool divides_;
  LevelEstimator levels_;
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
          .options = {pretessellationOption},
          .estimates = LevelEstimator::rules(),
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<FeedbackSurface>(device, settings);
          }};
}

}  // namespace trimlab::techniques::feedback

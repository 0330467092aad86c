#include "gl/gl_rasteriser.hpp"

#include "core/support/error.hpp"
#include "cuda/crowding.hpp"
#include "gl/context.hpp"
#include "gl/opengl_graphics.hpp"
#include "gl/pass_runner.hpp"

namespace trimlab {
namespace {

class GlRasteriser final : public Rasteriser {
 public:
  Graphics& graphics() override { return graphics_; }
  bool isSoftware() const override { return isSoftwareRenderer(); }

  GeometryNeeds begin(const PictureRequest& request) override {
    request_ = &request;
    isCrowded_ = heedsCrowding(request) && crowding_.update(request.scene, request.view);
    passes_ = passesFor(request, isCrowded_);
    if (!target || target->size() != request.view.size || target->layers() != passes_.layers) {
      target.reset();
      target = std::make_unique<RenderTarget>(request.view.size, passes_.layers);
    }
    // A technique may draw the surfaces for purposes of its own, before the first pass.
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    uniforms_.begin(request);
    if (request.lookTable != nullptr) bindLooks(*request.lookTable);
    return passes_.needs;
  }

  void prepare(Backend& backend, const Geometry& geometry, StageClock& clock) override {
    if (!runner_) runner_ = std::make_unique<PassRunner>(backend, programs);
    runner_->prepare(passes_, geometry, clock);
  }

  void draw(const Geometry& geometry, FrameStats& stats) override {
    if (isCrowded_) {
      crowdedLoops_.assign<int>(crowding_.loops());
      crowdedTexture_.bind(13, crowdedLoops_, crowding_.loops().size());
    }
    runner_->run(passes_, {*request_, geometry, *target, uniforms_}, stats.clock);
    checkGl("drawing");
    stats.gpuBytes += target->bytes() + runner_->bytes(passes_);
  }

  void forget() override {
    runner_.reset();
    crowding_ = {};
    glDepthMask(GL_TRUE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glGetError();
  }

  Picture picture(const View& view, Layers layers) const override { return target->read(view, layers); }
  std::optional<PixelHit> hitAt(const glm::ivec2& pixel, const View& view) const override {
    return target->hitAt(pixel, view);
  }

  void markTime() override {
    if (marks_ == sizeOf(queries_)) queries_.push_back(makeQuery());
    glQueryCounter(queries_[marks_++], GL_TIMESTAMP);
  }

  std::vector<double> takeIntervals() override {
    std::vector<double> intervals;
    GLuint64 before = 0, now = 0;
    for (int mark = 0; mark < marks_; ++mark, before = now) {
      glGetQueryObjectui64v(queries_[mark], GL_QUERY_RESULT, &now);
      if (mark > 0) intervals.push_back(static_cast<double>(now - before) / 1e6);
    }
    marks_ = 0;
    return intervals;
  }

  ProgramCache programs;
  std::unique_ptr<RenderTarget> target;

 private:
  void bindLooks(const LookTable& table) {
    if (table.serial() != looksSerial_) looks_.assign<glm::uvec4>(table.texels());
    looksSerial_ = table.serial();
    looksTexture_.bind(14, looks_, table.texels().size());
  }

  OpenGlGraphics graphics_;
  FrameUniforms uniforms_;
  Crowding crowding_;
  Buffer crowdedLoops_;
  BufferTexture crowdedTexture_{GL_R32I};
  Buffer looks_;
  BufferTexture looksTexture_{GL_RGBA32UI};
  std::uint64_t looksSerial_ = 0;
  std::unique_ptr<PassRunner> runner_;
  std::vector<GlHandle> queries_;
  int marks_ = 0;

  // Of the frame in hand.
  const PictureRequest* request_ = nullptr;
  bool isCrowded_ = false;
  PassList passes_;
};

GlRasteriser& asOpenGl(Rasteriser& rasteriser) {
  auto* found = dynamic_cast<GlRasteriser*>(&rasteriser);
  if (found == nullptr) throw Error("this technique needs the OpenGL rasteriser");
  return *found;
}

}  // namespace

std::unique_ptr<Rasteriser> makeGlRasteriser() { return std::make_unique<GlRasteriser>(); }
ProgramCache& programsOf(Rasteriser& rasteriser) { return asOpenGl(rasteriser).programs; }
const RenderTarget& targetOf(Rasteriser& rasteriser) { return *asOpenGl(rasteriser).target; }

}  // namespace trimlab

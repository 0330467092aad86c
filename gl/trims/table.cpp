// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces". The kernels are in
// cuda/kernels/intercepts.hpp and the test in shaders/trims/table.glsl.
#include "cuda/intercept_table.hpp"
#include "gl/technique.hpp"

namespace trimlab {
namespace {

/// The paper takes its votes from the frame before. Here they have a pass of their own, so that the first frame after
/// a jump is right.
class Ballot {
 public:
  /// For each band, the most pixels along v that any of its fragments found; 0 if it has none.
  std::span<const int> hold(const Frame& frame, Tiling& tiling) {
    votes_.assign(tiling.plan().view().bandCount, 0);
    buffer_.assign<int>(votes_);
    glTextureBuffer(texture_, GL_R32I, buffer_.name());
    glBindImageTexture(0, texture_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32I);
    glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_WIDTH, frame.view.size.x);
    glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_HEIGHT, frame.view.size.y);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glViewport(0, 0, frame.view.size.x, frame.view.size.y);
    if (program_ == 0) program_ = tiling.programWith(frame, std::string(shaderFile("trims/votes.glsl")));
    tiling.drawTrimmedTiles(program_);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    buffer_.download(votes_.data(), votes_.size() * sizeof(int));
    return votes_;
  }

 private:
  std::vector<int> votes_;
  GLuint program_ = 0;
  Buffer buffer_;
  GlHandle texture_ = makeTexture(GL_TEXTURE_BUFFER);
  GlHandle framebuffer_ = makeFramebuffer();
};

class TableTrim final : public TrimTechnique {
 public:
  explicit TableTrim(Backend& backend) : table_(backend) {}

  std::string glsl() const override { return std::string(shaderFile("trims/table.glsl")); }
  void update(const Frame& frame, Tiling& tiling) override {
    const bool votes = frame.settings.density == "votes";
    table_.build(tiling.plan().view(), votes ? ballot_.hold(frame, tiling) : std::span<const int>());
  }

  void bind() const override {
    strips_.bind(firstUnit, table_.strips());
    rows_.bind(firstUnit + 1, table_.rows());
    intercepts_.bind(firstUnit + 2, table_.intercepts());
  }

  std::size_t bytes() const override { return table_.usedBytes(); }
  std::size_t allocatedBytes() const override { return table_.workspace().capacityBytes(); }

 private:
  InterceptTable table_;
  Ballot ballot_;
  BufferTexture strips_{GL_RG32I};
  BufferTexture rows_{GL_RG32I};
  BufferTexture intercepts_{GL_R32UI};
};

}  // namespace

std::unique_ptr<TrimTechnique> makeTableTrim(Device& device, const Frame& /*frame*/) {
  return std::make_unique<TableTrim>(device.backend);
}

}  // namespace trimlab

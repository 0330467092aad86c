// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces". The kernels are in
// techniques/table/kernels/intercepts.hpp and the test in techniques/table/table.glsl.
#include <fmt/core.h>
#include "gl/objects.hpp"
#include "render/registry.hpp"
#include "techniques/table/kernels/intercept_table.hpp"

namespace trimlab::techniques::table {
namespace {

const Option<std::string> densityOption{
    .name = "density",
    .standard = "bound",
    .choices = {{"bound", "A proven bound on the derivatives"}, {"votes", "What the fragments find, in an extra pass"}},
    .help = "How the table's scan lines are spaced"};
const Option<double> lineDensityOption{.name = "line-density",
                                       .standard = 0,
                                       .range = {0, 64},
                                       .unit = "lines a pixel",
                                       .help = "Scan lines for each pixel; 0 follows the tolerance"};

/// The paper takes its votes from the frame before. Here they have a pass of their own, so that the first frame after
/// a jump is right.
class Ballot {
 public:
  /// For each band, the most pixels along v that any of its fragments found; 0 if it has none.
  std::span<const int> hold(const Frame& frame, SurfaceTechnique& surface) {
    votes_.assign(frame.plan->view().bandCount, 0);
    buffer_.assign<int>(votes_);
    glTextureBuffer(texture_, GL_R32I, buffer_.name());
    glBindImageTexture(0, texture_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32I);
    glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_WIDTH, frame.view.size.x);
    glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_HEIGHT, frame.view.size.y);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glViewport(0, 0, frame.view.size.x, frame.view.size.y);
    const GlSwitch section(GL_CLIP_DISTANCE0, frame.view.isCut());
    surface.finishUpdate();
    surface.forOpenGl()->drawTrimmed({}, ShaderText::including("techniques/table/votes.glsl"));
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    // The download should wait by itself, but on Mesa 22.3's zink the picture is sometimes wrong without this.
    waitForFence();
    buffer_.download(votes_.data(), votes_.size() * sizeof(int));
    return votes_;
  }

 private:
  std::vector<int> votes_;

  Buffer buffer_;
  GlHandle texture_ = makeTexture(GL_TEXTURE_BUFFER);
  GlHandle framebuffer_ = makeFramebuffer();
};

class TableTrim final : public TrimTechnique {
 public:
  explicit TableTrim(Backend& backend) : table_(backend) {}

  ShaderText glsl() const override { return ShaderText::including("techniques/table/table.glsl"); }
  void update(const Frame& frame, SurfaceTechnique& surface) override {
    const bool votes = densityOption.in(frame.settings) == "votes";
    table_.start(frame.plan->view(), votes ? ballot_.hold(frame, surface) : std::span<const int>(),
                 lineDensityOption.in(frame.settings));
  }
  void finishUpdate() override { table_.finish(); }

  PlanProducts reads() const override { return {.trimSegments = true}; }

  void bind() const override {
    strips_.bind(firstUnit, table_.strips());
    rows_.bind(firstUnit + 1, table_.rows());
    intercepts_.bind(firstUnit + 2, table_.intercepts());
  }

  std::size_t bytes() const override { return table_.usedBytes(); }
  std::size_t allocatedBytes() const override { return table_.workspace().capacityBytes(); }

  Sketch sketch(const Scene& /*scene*/, const Planner& plan, const SketchRequest& request) const override {
    const std::vector<glm::ivec2> strips = table_.strips().download();
    const std::vector<glm::ivec2> rows = table_.rows().download();
    const std::vector<Intercept> intercepts = table_.intercepts().download();
    Sketch sketch;
    std::map<int, int> linesOfStrips;
    for (const TileRecord& tile : plan.tiles().download()) {
      if (tile.placement != request.placement || tile.index < plan.completeTileCount()) continue;
      const Box2 box{tile.origin, tile.origin + tile.size};
      const glm::ivec2 strip = strips[tile.row];
      linesOfStrips[tile.row] = strip.y;
      sketch.addCell(box, false, false);
      forEachLineInView(request, box, 1, strip.y, 0.5, [&](int row, const auto& line) {
        sketch.lines.push_back(line);
        for (int i = rows[strip.x + row].x; i < rows[strip.x + row].y; ++i) {
          const double share = std::ldexp(intercepts[i], -interceptBits) - tile.column;
          if (share >= 0 && share <= 1) sketch.dots.emplace_back(between(box.min.x, box.max.x, share), line[0].y);
        }
      });
    }
    int lines = 0;
    for (const auto& [strip, count] : linesOfStrips) lines += count;
    sketch.caption =
        fmt::format("Strips in view: {}, with {} scan lines. Red dots are intercepts; zoom in to see each.",
                    linesOfStrips.size(), lines);
    return sketch;
  }

 private:
  InterceptTable table_;
  Ballot ballot_;
  BufferTexture strips_{GL_RG32I};
  BufferTexture rows_{GL_RG32I};
  BufferTexture intercepts_{GL_R32UI};
};

}  // namespace

TrimEntry describe() {
  return {.name = "table",
          .help = "Sorted u-intercepts on scan lines that follow the view (Wu and Peters)",
          .options = {densityOption, lineDensityOption},
          .make = [](const Device& device, const Settings& /*settings*/) {
            return std::make_unique<TableTrim>(device.backend);
          }};
}

}  // namespace trimlab::techniques::table

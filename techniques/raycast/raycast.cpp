// Shades the ray caster's hits, so that its pictures look like every other technique's.
#include <glm/gtc/packing.hpp>

#include "core/raycast/ray_caster.hpp"
#include "gl/gl_rasteriser.hpp"
#include "gl/line_vertices.hpp"
#include "render/registry.hpp"

namespace trimlab::techniques::raycast {
namespace {

/// The `Hit` of `raycast.frag`.
struct HitRecord {
  float windowDepth;
  std::uint32_t normal;
  std::uint32_t colour;
  int placement;
};

class RaycastSurface final : public SurfaceTechnique, private GlSurfaces {
 public:
  explicit RaycastSurface(const Device& device) : programs_(programsOf(device.rasteriser)) {}

  void update(const Frame& frame) override {
    const std::tuple now(frame.scene.revision(), frame.view,
                         frame.scene.hasTransparency() || frame.settings.opacity < 1);
    if (cast_ != now && std::get<bool>(now)) castThrough(frame);
    if (cast_ != now && !std::get<bool>(now)) castNearest(frame);
    cast_ = now;
    edges_ = frame.settings.edges;
    frame.clock.lap("cast");
  }

  GlSurfaces* forOpenGl() override { return this; }
  void addFiguresTo(FrameStats& stats) const override {
    const glm::ivec2 size = std::get<View>(cast_).size;
    stats.gpuBytes += sizeof(HitRecord) * size.x * size.y + points_.bytes();
  }

 private:
  void drawComplete(const DrawStyle& style) override {
    const GlSwitch uncut(GL_CLIP_DISTANCE0, false);
    if (std::get<bool>(cast_)) {
      useMeshProgram(programs_, style, glm::mat4(1));
      vertexArray_.bind(0, points_, sizeof(LineVertex));
      glDrawArrays(GL_POINTS, 0, pointCount_);
      return;
    }
    glUseProgram(
        programs_.get({.files = {"screen.vert", "techniques/raycast/raycast.frag"}, .prelude = style.prelude()}));
    glUniform1i(0, edges_ ? 1 : 0);
    glBindTextureUnit(0, hits_);
    screen_.draw();
  }

  static std::uint32_t colourAt(const Scene& scene, const RayHit& hit) {
    return glm::packUnorm4x8(scene.shownColour(scene.placements()[hit.placement]));
  }

  void castNearest(const Frame& frame) {
    const View& view = frame.view;
    std::vector<HitRecord> texels;
    for (const RayHit& hit : caster_.cast(frame.scene, view)) {
      HitRecord& texel = texels.emplace_back(HitRecord{.placement = hit.placement});
      if (hit.placement == RayHit::miss) continue;
      texel.windowDepth = static_cast<float>(view.windowFromDepth(hit.depth));
      texel.normal = glm::packSnorm3x10_1x2({hit.normal, 0});
      texel.colour = colourAt(frame.scene, hit);
    }
    hits_ = makeImage(GL_RGBA32UI, view.size);
    glTextureSubImage2D(hits_, 0, 0, 0, view.size.x, view.size.y, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texels.data());
  }

  /// Each hit becomes a point in the middle of its pixel.
  void castThrough(const Frame& frame) {
    const View& view = frame.view;
    std::vector<LineVertex> points;
    for (const auto& [pixel, hit] : caster_.castThrough(frame.scene, view)) {
      const glm::dvec2 aside = (glm::dvec2(pixel) + 0.5 - glm::dvec2(view.size) / 2.0) / view.magnification(hit.depth);
      points.push_back(
          {glm::vec3(aside, -hit.depth), packNormal(hit.normal, 0), colourAt(frame.scene, hit), hit.placement});
    }
    points_.assign<LineVertex>(points);
    pointCount_ = sizeOf(points);
  }

  ProgramCache& programs_;
  RayCaster caster_;
  /// The scene, the view, and whether every layer was needed.
  std::tuple<Revision, View, bool> cast_;
  bool edges_ = false;
  GlHandle hits_;
  ScreenTriangle screen_;
  Buffer points_;
  int pointCount_ = 0;
  VertexArray vertexArray_ = lineVertexArray();
};

}  // namespace

SurfaceEntry describe() {
  return {.name = "raycast",
          .help = "The reference: rays against the true surfaces, in double precision",
          .trimsItself = true,
          .isReference = true,
          .steps = {"cast"},
          .make = [](const Device& device, const Settings& /*settings*/) {
            return std::make_unique<RaycastSurface>(device);
          }};
}

}  // namespace trimlab::techniques::raycast

// Shades the ray caster's hits, so that its pictures look like every other technique's.
#include <glm/gtc/packing.hpp>

#include "core/raycast/ray_caster.hpp"
#include "gl/gl_rasteriser.hpp"
#include "gl/line_vertices.hpp"
#include "render/registry.hpp"
#include "techniques/shared/uploaded_buffer.hpp"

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
  explicit RaycastSurface(const Device& device)
      : rasteriser_(device.rasteriser), usesOpenGl_(device.usesOpenGl()), points_(device) {}

  void update(const Frame& frame) override {
    const std::tuple now(frame.scene.revision(), frame.view,
                         frame.scene.hasTransparency() || frame.settings.opacity < 1);
    if (cast_ != now && std::get<bool>(now)) castThrough(frame);
    if (cast_ != now && !std::get<bool>(now) && usesOpenGl_) castNearest(frame);
    if ((cast_ != now || edges_ != frame.settings.edges) && !std::get<bool>(now) && !usesOpenGl_)
      castNearestPoints(frame);
    cast_ = now;
    edges_ = frame.settings.edges;
    frame.clock.lap("cast");
  }

  GlSurfaces* forOpenGl() override { return this; }
  KernelMesh forKernels() const override { return {.points = points_.forKernels<LineVertex>(pointCount_)}; }
  void addFiguresTo(FrameStats& stats) const override {
    const glm::ivec2 size = std::get<View>(cast_).size;
    stats.gpuBytes += sizeof(HitRecord) * size.x * size.y + points_.bytes();
  }

 private:
  void drawComplete(const DrawStyle& style) override {
    const GlSwitch uncut(GL_CLIP_DISTANCE0, false);
    if (std::get<bool>(cast_)) {
      useMeshProgram(programsOf(rasteriser_), style, glm::mat4(1));
      vertexArray_.bind(points_.forOpenGl());
      glDrawArrays(GL_POINTS, 0, pointCount_);
      return;
    }
    glUseProgram(programsOf(rasteriser_)
                     .get({.files = {"screen.vert", "techniques/raycast/raycast.frag"}, .prelude = style.prelude()}));
    glUniform1i(0, edges_ ? 1 : 0);
    glBindTextureUnit(0, hits_);
    ScreenTriangle().draw();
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

  /// A point in the middle of the hit's pixel.
  static LineVertex pointOf(const Frame& frame, const glm::ivec2& pixel, const RayHit& hit, bool isDark) {
    const View& view = frame.view;
    const glm::dvec2 aside = (glm::dvec2(pixel) + 0.5 - glm::dvec2(view.size) / 2.0) / view.magnification(hit.depth);
    return {glm::vec3(aside, -hit.depth), packNormal(hit.normal, isDark ? 1 : 0), colourAt(frame.scene, hit),
            hit.placement};
  }

  /// For the kernel rasteriser, which has no pass over the whole picture. Edges are as `raycast.frag` has them.
  void castNearestPoints(const Frame& frame) {
    const glm::ivec2 size = frame.view.size;
    const std::vector<RayHit> hits = caster_.cast(frame.scene, frame.view);
    std::vector<LineVertex> points;
    for (int index = 0; index < sizeOf(hits); ++index) {
      const RayHit& hit = hits[index];
      if (hit.placement == RayHit::miss) continue;
      const glm::ivec2 pixel(index % size.x, index / size.x);
      const auto endsAt = [&](int x, int y) {
        const glm::ivec2 beside = glm::clamp(pixel + glm::ivec2(x, y), glm::ivec2(0), size - 1);
        const RayHit& other = hits[beside.y * size.x + beside.x];
        return other.placement != hit.placement && (other.placement == RayHit::miss || other.depth >= hit.depth);
      };
      const bool isEdge = frame.settings.edges && (endsAt(-1, 0) || endsAt(1, 0) || endsAt(0, -1) || endsAt(0, 1));
      points.push_back(pointOf(frame, pixel, hit, isEdge));
    }
    store(points);
  }

  void castThrough(const Frame& frame) {
    std::vector<LineVertex> points;
    for (const auto& [pixel, hit] : caster_.castThrough(frame.scene, frame.view))
      points.push_back(pointOf(frame, pixel, hit, false));
    store(points);
  }

  void store(const std::vector<LineVertex>& points) {
    points_.assign<LineVertex>(points);
    pointCount_ = sizeOf(points);
  }

  Rasteriser& rasteriser_;
  bool usesOpenGl_;
  RayCaster caster_;
  /// The scene, the view, and whether every layer was needed.
  std::tuple<Revision, View, bool> cast_;
  bool edges_ = false;
  GlHandle hits_;
  UploadedBuffer points_;
  int pointCount_ = 0;
  LineVertexArray vertexArray_;
};

}  // namespace

SurfaceEntry describe() {
  return {.name = "raycast",
          .help = "The reference: rays against the true surfaces, in double precision",
          .trimsItself = true,
          .isReference = true,
          .steps = {"cast"},
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& /*settings*/) {
            return std::make_unique<RaycastSurface>(device);
          }};
}

}  // namespace trimlab::techniques::raycast

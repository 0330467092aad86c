// Shades the ray caster's hits, so that its pictures look like every other technique's.
#include <glm/gtc/packing.hpp>

#include "core/raycast/ray_caster.hpp"
#include "gl/technique.hpp"

namespace trimlab {
namespace {

class RaycastSurface final : public SurfaceTechnique {
 public:
  RaycastSurface(Device& device, const Frame& frame)
      : program_(device.programs.get({.files = {"screen.vert", "raycast.frag"}, .prelude = frame.prelude()})) {}

  void prepare(const Frame& frame) override {
    const View& view = frame.view;
    if (revision_ == frame.scene.revision() && view_ == view) return;
    std::vector<glm::uvec4> texels;
    for (const RayHit& hit : caster_.cast(frame.scene, view)) {
      glm::uvec4& texel = texels.emplace_back(0, 0, 0, hit.placement);
      if (hit.placement == RayHit::miss) continue;
      const Model& model = frame.scene.model();
      const auto [face, instance] = frame.scene.placements()[hit.placement];
      texel.x = glm::floatBitsToUint(static_cast<float>(view.windowFromDepth(hit.depth)));
      texel.y = glm::packSnorm3x10_1x2({hit.normal, 0});
      texel.z = glm::packUnorm4x8(colourOf(model.faces[face], model.instances[instance]));
    }
    if (view_.size != view.size) hits_ = makeImage(GL_RGBA32UI, view.size);
    glTextureSubImage2D(hits_, 0, 0, 0, view.size.x, view.size.y, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texels.data());
    revision_ = frame.scene.revision();
    view_ = view;
    frame.stats.clock.lap("cast");
  }

  void draw(const Frame& frame) override {
    const GlSwitch uncut(GL_CLIP_DISTANCE0, false);
    glUseProgram(program_);
    glUniform1i(0, frame.settings.edges ? 1 : 0);
    glBindTextureUnit(0, hits_);
    glBindVertexArray(noVertices_);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    frame.stats.gpuBytes += sizeof(glm::uvec4) * view_.size.x * view_.size.y;
  }

 private:
  GLuint program_;
  RayCaster caster_;
  Revision revision_ = 0;
  View view_;
  GlHandle hits_;
  GlHandle noVertices_ = makeVertexArray();
};

}  // namespace

std::unique_ptr<SurfaceTechnique> makeRaycastSurface(Device& device, const Frame& frame) {
  return std::make_unique<RaycastSurface>(device, frame);
}

}  // namespace trimlab

// The peer that Krishnamurthy et al. measured against: GLU tessellates every face in view for every frame.
#include "render/registry.hpp"
#include "techniques/glu/tessellator.hpp"
#include "techniques/shared/mesh_batch.hpp"

namespace trimlab::techniques::glu {
namespace {

class GluSurface final : public SurfaceTechnique {
 public:
  explicit GluSurface(const Device& device) : batch_(device) {}

  void update(const Frame& frame) override {
    const Scene& scene = frame.scene;
    const std::tuple now(scene.revision(), frame.view, frame.settings.tolerancePixels);
    if (now != drawn_) tessellate(frame);
    drawn_ = now;
    batch_.select(frame.view, inView_);
    frame.clock.lap("mesh");
  }

  GlSurfaces* forOpenGl() override { return &batch_; }
  void addFiguresTo(FrameStats& stats) const override {
    batch_.addFiguresTo(stats);
    stats.refusedFaces += refused_;
  }

 private:
  void tessellate(const Frame& frame) {
    const Scene& scene = frame.scene;
    faces_.resize(scene.model().faces.size());
    for (const int face : tracker_.takeChanged(scene)) {
      if (!scene.compiled(face).grid.patches.empty())
        faces_[face] = GluFace(scene.model().faces[face], scene.compiled(face));
    }
    meshes_.assign(scene.placements().size(), {});
    inView_.clear();
    refused_ = 0;
    for (const auto& [face, instance] : scene.placements()) {
      const glm::dmat4& transform = scene.model().instances[instance].modelFromPart;
      FaceMesh& mesh = meshes_[inView_.size()];
      inView_.push_back(scene.isShown({face, instance}) &&
                        sightPlaced(frame.view, transform, scene.compiled(face).bounds).visible);
      if (inView_.back() && !glu_.tessellate(faces_[face], transform, frame.view, frame.settings.tolerancePixels, mesh))
        ++refused_;
    }
    // GLU sets some state that a core context no longer has.
    glGetError();
    batch_.assign(scene, [&](int placement) -> const FaceMesh& { return meshes_[placement]; });
  }

  MeshBatch batch_;
  GluTessellator glu_;
  FaceTracker tracker_;
  std::vector<GluFace> faces_;
  std::vector<FaceMesh> meshes_;
  std::vector<bool> inView_;
  int refused_ = 0;
  std::tuple<Revision, View, double> drawn_;
};

}  // namespace

SurfaceEntry describe() {
  return {
      .name = "glu",
      .help = "A peer: GLU's tessellator, run for every frame",
      .trimsItself = true,
      .steps = {"mesh"},
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<GluSurface>(device); }};
}

}  // namespace trimlab::techniques::glu

// The peer: what a good mesh viewer would do to stay within the same tolerance.
#include <cmath>
#include <limits>

#include "core/cad/evaluate.hpp"
#include "render/registry.hpp"
#include "techniques/shared/mesh_batch.hpp"

namespace trimlab::techniques::occt {
namespace {

class OcctSurface final : public SurfaceTechnique {
 public:
  explicit OcctSurface(const Device& device) : batch_(device) {}

  void update(const Frame& frame) override {
    const Scene& scene = frame.scene;
    meshes_.resize(scene.model().faces.size());
    levels_.resize(meshes_.size(), unmeshed);
    for (const int face : tracker_.takeChanged(scene)) levels_[face] = unmeshed;
    const std::map<int, std::vector<int>> stale = findStale(frame);
    frame.clock.lap("plan");
    for (const auto& [level, faces] : stale) {
      std::vector<FaceMesh> made = mesher_.mesh(scene, faces, std::exp2(level / levelsPerOctave));
      for (int i = 0; i < sizeOf(faces); ++i) {
        meshes_[faces[i]] = std::move(made[i]);
        levels_[faces[i]] = level;
      }
    }
    if (!stale.empty() || revision_ != scene.revision()) {
      batch_.assign(scene,
                    [&](int placement) -> const FaceMesh& { return meshes_[scene.placements()[placement].face]; });
    }
    revision_ = scene.revision();
    batch_.select(frame.view, inView_);
    frame.clock.lap("mesh");
  }

  GlSurfaces* forOpenGl() override { return &batch_; }
  KernelMesh forKernels() const override { return batch_.forKernels(); }
  void addFiguresTo(FrameStats& stats) const override { batch_.addFiguresTo(stats); }

 private:
  /// Deflections come in levels of detail, so that a small movement of the camera needs no new mesh.
  static constexpr double levelsPerOctave = 2;
  static constexpr int unmeshed = std::numeric_limits<int>::max();

  /// The faces in view whose mesh is too coarse, by the level that they need.
  std::map<int, std::vector<int>> findStale(const Frame& frame) {
    const Scene& scene = frame.scene;
    // A mesh has one deflection all over, and the box of a face may reach the eye.
    const double nearest = glm::distance(frame.camera.eye, frame.camera.target) / 2;
    needed_ = levels_;
    inView_.clear();
    for (const auto& [face, instance] : scene.placements()) {
      const glm::dmat4& transform = scene.model().instances[instance].modelFromPart;
      const Sighting sighting = sightPlaced(frame.view, transform, scene.compiled(face).bounds);
      inView_.push_back(sighting.visible && scene.isShown({face, instance}));
      if (!inView_.back()) continue;
      const double pixelsPerUnit = frame.view.pixelsPerUnit(std::max(sighting.leastDepth, nearest));
      const double deflection = std::max(frame.settings.tolerancePixels / pixelsPerUnit / greatestStretch(transform),
                                         1e-7 * scene.compiled(face).bounds.diagonal());
      needed_[face] = std::min(needed_[face], static_cast<int>(std::floor(levelsPerOctave * std::log2(deflection))));
    }
    std::map<int, std::vector<int>> stale;
    for (int face = 0; face < sizeOf(needed_); ++face) {
      if (needed_[face] < levels_[face]) stale[needed_[face]].push_back(face);
    }
    return stale;
  }

  OcctMesher mesher_;
  MeshBatch batch_;
  FaceTracker tracker_;
  Revision revision_ = 0;
  std::vector<FaceMesh> meshes_;
  std::vector<int> levels_;
  std::vector<int> needed_;
  std::vector<bool> inView_;
};

constexpr const char* cachedAdaptor = "cached adaptor";

EvaluationWork evaluateByOcct(const EvaluationTask& task) {
  const auto work = [&task](bool cached) {
    return evaluationByOcct(task.scene.model().faces[0].surface, task.steps, cached);
  };
  return {work(false), {{cachedAdaptor, work(true)}}};
}

}  // namespace

SurfaceEntry describe() {
  return {
      .name = "occt",
      .help = "The peer: OpenCASCADE's mesh, made again when the view needs a finer one",
      .trimsItself = true,
      .evaluates = {.surface = evaluateByOcct, .variants = {cachedAdaptor}},
      .steps = {"plan", "mesh"},
      .runsInKernels = withAnySettings,
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<OcctSurface>(device); }};
}

}  // namespace trimlab::techniques::occt

#include "cuda/device_scene.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"
#include "core/support/parallel.hpp"
#include "cuda/kernels/split.hpp"

namespace trimlab {
namespace {

/// What only some plans need of a face.
struct FaceExtras {
  std::optional<SlefeWidths> slefes;
  std::vector<SmallForm> forms;
};

const FormView* packForms(const std::vector<SmallForm>& forms, Packer& packer) {
  std::vector<FormView> views;
  views.reserve(forms.size());
  for (const SmallForm& form : forms) {
    views.push_back({form.side, packer.add(form.vertices), packer.add(form.lines), sizeOf(form.lines),
                     static_cast<float>(form.unit), form.error, form.mostAllowance});
  }
  return packer.add(views);
}

/// If it `borrows`, the view points into both.
FaceView pack(const Face& face, const CompiledFace& compiled, bool boundsSolid, const FaceExtras& extras, bool borrows,
              Packer& packer) {
  const auto kept = [&](const auto& items) { return borrows && !items.empty() ? items.data() : packer.add(items); };
  const Surface& surface = face.surface;
  const PatchGrid& grid = compiled.grid;
  FaceView view{};
  if (grid.patches.empty()) return view;
  view.surface = surface.view();
  for (int axis = 0; axis < 2; ++axis) {
    view.surface.knots[axis].knots = kept(surface.knots[axis].values);
    view.breaks[axis] = kept(grid.breaks[axis]);
    view.patchCounts[axis] = grid.count(axis);
  }
  view.surface.points = kept(surface.points);
  view.patches = kept(grid.patches);
  view.trimPoints = kept(compiled.loops.points);
  view.pieces = extras.slefes ? packer.add(extras.slefes->pieces) : kept(compiled.loops.pieces);
  if (extras.slefes) view.slefes = packer.add(extras.slefes->patches);
  view.forms = packForms(extras.forms, packer);
  view.formCount = sizeOf(extras.forms);
  view.chains = kept(compiled.loops.chains);

  view.chainCount = sizeOf(compiled.loops.chains);
  view.cover = {kept(compiled.cover)};
  view.bounds = compiled.bounds;
  view.domain = grid.domain();
  view.outwards = face.reversed ? -1 : 1;
  view.boundsSolid = boundsSolid ? 1 : 0;

  // The two errors add up, but a flat face has only one of them, and so has a face that fills its patches.
  constexpr double sliver = 1.0 / 1024;
  view.flat = hasFlatPatches(compiled) ? 1 : 0;
  view.affine = isAffine(face, compiled) ? 1 : 0;
  view.surfaceShare = view.flat != 0 ? sliver : 0.5;
  view.trimShare = 1 - view.surfaceShare;
  if (!grid.hasTrimmedPatch()) view.surfaceShare = 1;
  return view;
}

std::vector<PlacementView> placementsOf(const Scene& scene) {
  std::vector<PlacementView> views;
  views.reserve(scene.placements().size());
  for (const FacePlacement& placement : scene.placements()) {
    views.push_back({placement.face, placement.instance, glm::packUnorm4x8(scene.shownColour(placement)),
                     scene.isShown(placement) ? 1 : 0});
  }
  return views;
}

std::vector<Pose> posesOf(const Model& model) {
  std::vector<Pose> poses;
  poses.reserve(model.instances.size());
  for (const Instance& instance : model.instances) poses.push_back(Pose::of(instance.modelFromPart));
  return poses;
}

SceneTotals totalsOf(const Scene& scene) {
  SceneTotals totals;
  for (const FacePlacement& placement : scene.placements()) {
    if (!scene.isShown(placement)) continue;
    const CompiledFace& compiled = scene.compiled(placement.face);
    ++totals.faces;
    totals.patches += sizeOf(compiled.grid.patches);
    totals.intervals += compiled.grid.count(0) + compiled.grid.count(1);
    totals.chains += sizeOf(compiled.loops.chains);
    totals.controlPoints += sizeOf(scene.model().faces[placement.face].surface.points);
  }
  return totals;
}

int degreeOf(const FaceView& face) { return std::max(face.surface.knots[0].degree, face.surface.knots[1].degree); }

}  // namespace

void DeviceScene::addMovedFaces(const Scene& scene, std::vector<int>& changed) const {
  for (int face = 0; face < std::min(sizeOf(faces_.host), sizeOf(scene.model().faces)); ++face) {
    const SurfaceView& seen = faces_.host[face].surface;
    const Surface& surface = scene.model().faces[face].surface;
    const bool isInPlace = seen.points == surface.points.data() &&
                           seen.knots[0].knots == surface.knots[0].values.data() &&
                           seen.knots[1].knots == surface.knots[1].values.data();
    if (seen.points != nullptr && !isInPlace) changed.push_back(face);
  }
}

void DeviceScene::storeFaces(const Scene& scene, std::span<const int> changed,
                             const std::function<void(int, const FaceView&)>& take) {
  // The extras of all faces at once would take more memory than their packed copies.
  constexpr int mostInBatch = 4096;
  if (borrows_) borrowed_.resize(scene.model().faces.size());
  for (int first = 0; first < sizeOf(changed); first += mostInBatch) {
    const std::span<const int> batch = changed.subspan(first, std::min(sizeOf(changed) - first, mostInBatch));
    std::vector<FaceExtras> extras(batch.size());
    forEachInParallel(usesSlefes_ || hasSmallForms() ? sizeOf(batch) : 0, [&](int i) {
      if (usesSlefes_)
        extras[i].slefes = measureSlefes(scene.model().faces[batch[i]].surface, scene.compiled(batch[i]));
      extras[i].forms = formChoice_.make(scene, batch[i]);
    });
    for (int i = 0; i < sizeOf(batch); ++i) {
      const int face = batch[i];
      if (borrows_) borrowed_[face] = scene.sharedCompiled(face);
      take(face, store_.store(face, [&](Packer& packer) {
        return pack(scene.model().faces[face], scene.compiled(face), boundsSolid_[face], extras[i], borrows_, packer);
      }));
    }
  }
}

void DeviceScene::update(const Scene& scene, double overviewError) {
  if (isOf(scene) && overviewError_ == overviewError) return;
  std::vector<int> changed = tracker_.takeChanged(scene);
  if (borrows_) addMovedFaces(scene, changed);
  const bool hasNewLayout = layoutRevision_ != scene.layoutRevision();
  if (hasNewLayout) {
    boundsSolid_ = findFacesOfSolids(scene.model());
    totals_ = totalsOf(scene);
  }
  if (std::exchange(overviewError_, overviewError) != overviewError || hasNewLayout) {
    const bool hasForms = keepsSmallForms_ && totals_.faces >= fewestOfACrowd;
    formChoice_.update(scene, hasForms, overviewError, changed);
  }
  std::ranges::sort(changed);
  changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
  if (hasNewLayout) {
    std::vector<FaceView> faces = faces_.host;
    faces.resize(scene.model().faces.size());
    storeFaces(scene, changed, [&](int face, const FaceView& view) { faces[face] = view; });
    store_.replace(faces_, std::move(faces));
    store_.replace(placements_, placementsOf(scene));
    store_.replace(poses_, posesOf(scene.model()));
    highestDegree_ = 1;
    for (const FaceView& face : faces_.host) highestDegree_ = std::max(highestDegree_, degreeOf(face));
  } else {
    storeFaces(scene, changed, [&](int face, const FaceView& view) {
      store_.set(faces_, face, view);
      highestDegree_ = std::max(highestDegree_, degreeOf(view));
    });
  }
  store_.replace(boxes_, boxFinder_.find(scene));
  layoutRevision_ = scene.layoutRevision();
  revision_ = scene.revision();
  identity_ = scene.identity();
}

}  // namespace trimlab

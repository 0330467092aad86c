#include "cuda/device_scene.hpp"

#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "core/error.hpp"
#include "cuda/kernels/split.hpp"

namespace trimlab {
namespace {

constexpr std::size_t slabBytes = std::size_t{1} << 22;

/// Lays arrays end to end, and says where each will be once the whole is copied to `base`.
class Packer {
 public:
  explicit Packer(std::byte* base) : base_(base) {}

  template <class T>
  const T* add(const std::vector<T>& items) {
    const std::size_t offset = size_;
    size_ += (items.size() * sizeof(T) + 15) / 16 * 16;
    if (base_ == nullptr || items.empty()) return nullptr;
    bytes_.resize(size_);
    std::memcpy(&bytes_[offset], items.data(), items.size() * sizeof(T));
    return reinterpret_cast<const T*>(base_ + offset);
  }
  std::size_t size() const { return size_; }
  const std::byte* data() const { return bytes_.data(); }

 private:
  std::byte* base_;
  std::size_t size_ = 0;
  std::vector<std::byte> bytes_;
};

FaceView pack(const Surface& surface, const CompiledFace& compiled, Packer& packer) {
  const PatchGrid& grid = compiled.grid;
  FaceView view{};
  if (grid.patches.empty()) return view;
  view.surface = surface.view();
  for (int axis = 0; axis < 2; ++axis) {
    view.surface.knots[axis].knots = packer.add(surface.knots[axis].values);
    view.breaks[axis] = packer.add(grid.breaks[axis]);
    view.patchCounts[axis] = grid.count(axis);
  }
  view.surface.points = packer.add(surface.points);
  view.patches = packer.add(grid.patches);
  view.trimPoints = packer.add(compiled.loops.points);
  view.pieces = packer.add(compiled.loops.pieces);
  view.chains = packer.add(compiled.loops.chains);
  view.domain = grid.domain();

  // The two errors add up, but a flat face has only one of them, and so has a face that fills its patches.
  constexpr double sliver = 1.0 / 1024;

  const double roundingRate = 1e-6 * std::sqrt(compiled.bounds.diagonal());
  view.surfaceShare = 0.5;
  if (std::all_of(grid.patches.begin(), grid.patches.end(), [&](const Patch& patch) {
        return glm::length(patch.stepRate * view.domain.size()) <= roundingRate;
      })) {
    view.surfaceShare = sliver;
  }
  view.trimShare = 1 - view.surfaceShare;
  if (!grid.hasTrimmedPatch()) view.surfaceShare = 1;
  return view;
}

std::vector<PlacementView> placementsOf(const Scene& scene) {
  std::vector<PlacementView> views;
  PlacementView next{};
  for (const auto& [face, instance] : scene.placements()) {
    const Colour colour = colourOf(scene.model().faces[face], scene.model().instances[instance]);
    views.push_back({face, instance, glm::packUnorm4x8(colour), next.firstPatch, next.firstChain, next.firstLane});
    const CompiledFace& compiled = scene.compiled(face);
    next.firstPatch = AddCounts()(next.firstPatch, sizeOf(compiled.grid.patches));
    next.firstChain = AddCounts()(next.firstChain, sizeOf(compiled.loops.chains));
    next.firstLane = AddCounts()(next.firstLane, compiled.grid.count(0) + compiled.grid.count(1));
  }
  if (next.firstLane >= mostLanes || std::max(next.firstPatch, next.firstChain) == countCeiling) {
    throw Error(fmt::format("the scene has more than {} rows and columns of patches", mostLanes));
  }
  views.push_back(next);
  return views;
}

std::vector<Pose> posesOf(const Model& model) {
  std::vector<Pose> poses;
  poses.reserve(model.instances.size());
  for (const Instance& instance : model.instances) {
    poses.push_back({glm::dmat3(instance.modelFromPart), glm::dvec3(instance.modelFromPart[3]),
                     greatestStretch(instance.modelFromPart)});
  }
  return poses;
}

}  // namespace

void DeviceScene::upload(void* target, const void* source, std::size_t bytes) {
  if (bytes > 0) processor_.upload(target, source, bytes);
  uploadedBytes_ += bytes;
}

template <class T>
void DeviceScene::replace(Table<T>& table, std::vector<T> items) {
  int first = 0;
  int last = sizeOf(items);
  if (items.size() == table.host.size()) {
    const auto same = [&](int i) {
      return std::ranges::equal(std::as_bytes(std::span(&items[i], 1)), std::as_bytes(std::span(&table.host[i], 1)));
    };
    while (first < last && same(first)) ++first;
    while (first < last && same(last - 1)) --last;
  } else {
    table.memory = processor_.allocate(items.size() * sizeof(T));
  }
  table.host = std::move(items);
  upload(table.data() + first, table.host.data() + first, (last - first) * sizeof(T));
}

DeviceScene::Home DeviceScene::findRoom(std::size_t bytes) {
  for (int slab = sizeOf(slabs_) - 1; slab >= 0; --slab) {
    if (const std::optional<Range> range = slabs_[slab].pool.take(bytes)) return {slab, *range};
  }
  const std::size_t size = std::max(bytes, slabBytes);
  slabs_.push_back({processor_.allocate(size), RangePool(size)});
  return findRoom(bytes);
}

FaceView DeviceScene::uploadFace(const Scene& scene, int face) {
  const Surface& surface = scene.model().faces[face].surface;
  Home& home = homes_[face];
  if (home.range.size > 0) slabs_[home.slab].pool.release(std::exchange(home.range, {}));
  Packer measure(nullptr);
  pack(surface, scene.compiled(face), measure);
  home = findRoom(measure.size());
  std::byte* base = slabs_[home.slab].memory.get() + home.range.first;
  Packer packer(base);
  FaceView view = pack(surface, scene.compiled(face), packer);
  view.outwards = scene.model().faces[face].reversed ? -1 : 1;
  upload(base, packer.data(), packer.size());
  return view;
}

void DeviceScene::update(const Scene& scene) {
  if (revision_ == scene.revision()) return;
  const std::size_t count = std::max(homes_.size(), scene.model().faces.size());
  homes_.resize(count);
  std::vector<FaceView> faces = faces_.host;
  faces.resize(count);
  for (const int face : tracker_.takeChanged(scene)) faces[face] = uploadFace(scene, face);
  replace(faces_, std::move(faces));
  replace(placements_, placementsOf(scene));
  replace(poses_, posesOf(scene.model()));
  revision_ = scene.revision();
}

std::size_t DeviceScene::bytes() const {
  std::size_t total = faces_.host.size() * sizeof(FaceView) + placements_.host.size() * sizeof(PlacementView) +
                      poses_.host.size() * sizeof(Pose);
  for (const Slab& slab : slabs_) total += slab.pool.capacity();
  return total;
}

}  // namespace trimlab

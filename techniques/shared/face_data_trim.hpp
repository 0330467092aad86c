#pragma once

#include "core/support/parallel.hpp"
#include "render/technique.hpp"
#include "techniques/shared/face_data.hpp"

namespace trimlab {

/// The base of a technique whose data depends on a face's loops alone. It builds the data of changed faces in parallel.
class FaceDataTrim : public TrimTechnique, private KernelTrimTest {
 public:
  explicit FaceDataTrim(const Device& device) : data_(device) {}

  void update(const Frame& frame, SurfaceTechnique& /*surface*/) final {
    data_.resize(frame.scene.model().faces.size());
    const std::vector<int> changed = tracker_.takeChanged(frame.scene);
    std::vector<PackedFace> packed(changed.size());
    forEachInParallel(sizeOf(changed), [&](int i) {
      const CompiledFace& face = frame.scene.compiled(changed[i]);
      if (face.grid.hasTrimmedPatch()) packed[i] = pack(unitLoops(face));
    });
    data_.store(changed, packed);
  }

  void bind() const final { data_.bind(); }
  const KernelTrimTest* forKernels() const final { return this; }
  std::size_t bytes() const final { return data_.bytes(); }
  std::size_t allocatedBytes() const final { return data_.allocatedBytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const final {
    return sketchOf(unitLoops(scene.compiled(scene.placements()[request.placement].face)));
  }

 protected:
  glsl::CurveTest curveTest() const { return data_.forKernels(); }

  static Sketch sketchOfBoxes(const std::vector<MonotoneLoop>& chains) {
    Sketch sketch;
    for (const MonotoneLoop& chain : chains) {
      for (const MonotoneCurve& curve : chain) sketch.cells.push_back({curve.bounds(), Sketch::Fill::curves});
    }
    return sketch;
  }

 private:
  /// Called from many threads at once, and only for faces that have trimmed patches.
  virtual PackedFace pack(const std::vector<MonotoneLoop>& loops) const = 0;
  virtual Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const = 0;

  FaceTracker tracker_;
  FaceData data_;
};

}  // namespace trimlab

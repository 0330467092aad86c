#pragma once

#include "core/support/range_pool.hpp"
#include "gl/objects.hpp"
#include "render/technique.hpp"
#include "techniques/shared/curve_packing.hpp"

namespace trimlab {

/// The base of a technique whose data depends on a face's loops alone. It builds the data of changed faces in
/// parallel, and keeps each in a replaceable range of one buffer. Its GLSL includes `trims/face_data.glsl`.
class FaceDataTrim : public TrimTechnique {
 public:
  void update(const Frame& frame, SurfaceTechnique& surface) final;
  void bind() const final;
  std::size_t bytes() const final { return usedTexels_ * texelBytes + headers_.size() * sizeof(glm::ivec2); }
  std::size_t allocatedBytes() const final { return data_.bytes() + headerBuffer_.bytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const final {
    return sketchOf(unitLoops(scene.compiled(scene.placements()[request.placement].face)));
  }

 private:
  static constexpr std::size_t texelBytes = 16;

  /// Called from many threads at once, and only for faces that have trimmed patches.
  virtual PackedFace pack(const std::vector<MonotoneLoop>& loops) const = 0;
  virtual Sketch sketchOf(const std::vector<MonotoneLoop>& /*loops*/) const { return {}; }
  void release(const Range& range);
  void store(int face, const PackedFace& packed);

  FaceTracker tracker_;
  RangePool pool_;
  std::vector<Range> ranges_;
  std::vector<glm::ivec2> headers_;
  std::size_t usedTexels_ = 0;
  Buffer data_;
  Buffer headerBuffer_;
  BufferTexture headerTexture_{GL_RG32I};
  BufferTexture texels_{GL_RGBA32UI};
  BufferTexture pairs_{GL_RG32UI};
};

}  // namespace trimlab

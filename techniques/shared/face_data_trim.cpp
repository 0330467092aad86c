#include "techniques/shared/face_data_trim.hpp"

#include "core/support/parallel.hpp"

namespace trimlab {

void FaceDataTrim::release(const Range& range) {
  usedTexels_ -= range.size;
  pool_.release(range);
}

void FaceDataTrim::store(int face, const PackedFace& packed) {
  const std::size_t texels = (packed.words.size() + 3) / 4;
  release(ranges_[face]);
  usedTexels_ += texels;
  std::optional<Range> range;
  while (!(range = pool_.take(texels))) {
    pool_.grow(pool_.capacity() + std::max(pool_.capacity() / 2, texels + 4096));
    data_.reserve(pool_.capacity() * texelBytes);
  }
  ranges_[face] = *range;
  headers_[face] = {range->first, packed.count};
  data_.write(range->first * texelBytes, packed.words.data(), packed.words.size() * sizeof(std::uint32_t));
}

void FaceDataTrim::update(const Frame& frame, SurfaceTechnique& /*surface*/) {
  const std::size_t faces = frame.scene.model().faces.size();
  for (std::size_t face = faces; face < ranges_.size(); ++face) release(ranges_[face]);
  ranges_.resize(faces);
  headers_.resize(faces);
  const std::vector<int> changed = tracker_.takeChanged(frame.scene);
  if (changed.empty()) return;
  std::vector<PackedFace> packed(changed.size());
  forEachInParallel(sizeOf(changed), [&](int i) {
    const CompiledFace& face = frame.scene.compiled(changed[i]);
    if (face.grid.hasTrimmedPatch()) packed[i] = pack(unitLoops(face));
  });
  for (int i = 0; i < sizeOf(changed); ++i) store(changed[i], packed[i]);
  headerBuffer_.reserve(headers_.size() * sizeof(glm::ivec2));
  headerBuffer_.write(changed.front() * sizeof(glm::ivec2), &headers_[changed.front()],
                      (changed.back() - changed.front() + 1) * sizeof(glm::ivec2));
}

void FaceDataTrim::bind() const {
  headerTexture_.bind(firstUnit, headerBuffer_, headers_.size());
  texels_.bind(firstUnit + 1, data_, pool_.capacity());
  pairs_.bind(firstUnit + 2, data_, 2 * pool_.capacity());
}

}  // namespace trimlab

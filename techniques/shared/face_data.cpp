#include "techniques/shared/face_data.hpp"

#include "gl/geometry.hpp"

namespace trimlab {

void FaceData::release(const Range& range) {
  usedTexels_ -= range.size;
  pool_.release(range);
}

void FaceData::storeOne(int face, const PackedFace& packed) {
  const std::size_t texels = (packed.words.size() + 3) / 4;
  release(ranges_[face]);
  usedTexels_ += texels;
  std::optional<Range> range;
  while (!(range = pool_.take(texels))) {
    pool_.grow(pool_.capacity() + std::max(pool_.capacity() / 2, texels + 4096));
    data_.reserve(pool_.capacity() * texelBytes);
  }
  ranges_[face] = *range;
  headers_[face] = {static_cast<int>(range->first), packed.count};
  data_.write(range->first * texelBytes, packed.words.data(), packed.words.size() * sizeof(std::uint32_t));
}

void FaceData::resize(std::size_t faces) {
  for (std::size_t face = faces; face < ranges_.size(); ++face) release(ranges_[face]);
  ranges_.resize(faces);
  headers_.resize(faces);
  headerBuffer_.reserve(faces * sizeof(Header));
}

void FaceData::store(const std::vector<int>& faces, const std::vector<PackedFace>& packed) {
  if (faces.empty()) return;
  for (int i = 0; i < sizeOf(faces); ++i) storeOne(faces[i], packed[i]);
  headerBuffer_.write(faces.front() * sizeof(Header), &headers_[faces.front()],
                      (faces.back() - faces.front() + 1) * sizeof(Header));
}

void FaceData::bind() const {
  constexpr int firstUnit = GlTrimTest::firstUnit;
  headerTexture_.bind(firstUnit, headerBuffer_.forOpenGl(), headers_.size());
  texels_.bind(firstUnit + 1, data_.forOpenGl(), pool_.capacity());
  pairs_.bind(firstUnit + 2, data_.forOpenGl(), 2 * pool_.capacity());
}

glsl::CurveTest FaceData::forKernels() const {
  return {{},
          headerBuffer_.forKernels<glm::ivec2>(headers_.size()),
          data_.forKernels<glm::uvec4>(pool_.capacity()),
          data_.forKernels<glm::uvec2>(2 * pool_.capacity())};
}

}  // namespace trimlab

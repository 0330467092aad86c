#pragma once

#include "core/support/range_pool.hpp"
#include "techniques/shared/curve_packing.hpp"
#include "techniques/shared/curve_test.hpp"
#include "techniques/shared/uploaded_buffer.hpp"

namespace trimlab {

/// Words for each face, each in a replaceable range of one buffer, for GLSL that includes `trims/face_data.glsl`.
class FaceData {
 public:
  explicit FaceData(const Device& device) : data_(device), headerBuffer_(device) {}

  /// The data of the faces that go is dropped, and new ones have none.
  void resize(std::size_t faces);
  /// Replaces the data of some faces, which are in rising order.
  void store(const std::vector<int>& faces, const std::vector<PackedFace>& packed);
  void bind() const;
  glsl::CurveTest forKernels() const;

  std::size_t bytesOf(int face) const { return ranges_[face].size * texelBytes + sizeof(Header); }
  std::size_t bytes() const { return usedTexels_ * texelBytes + headers_.size() * sizeof(Header); }
  std::size_t allocatedBytes() const { return data_.bytes() + headerBuffer_.bytes(); }

 private:
  static constexpr std::size_t texelBytes = 16;

  struct Header {
    int firstTexel;
    int count;
  };

  void release(const Range& range);
  void storeOne(int face, const PackedFace& packed);

  RangePool pool_;
  std::vector<Range> ranges_;
  std::vector<Header> headers_;
  std::size_t usedTexels_ = 0;
  UploadedBuffer data_;
  UploadedBuffer headerBuffer_;
  BufferTexture headerTexture_{GL_RG32I};
  BufferTexture texels_{GL_RGBA32UI};
  BufferTexture pairs_{GL_RG32UI};
};

}  // namespace trimlab

// One pass of visibility and shading over all blocks.
#pragma once

#include "cuda/raster/images.hpp"
#include "cuda/raster/line_setup.hpp"
#include "cuda/raster/small_faces.hpp"
#include "cuda/raster/trim_test.hpp"

namespace trimlab::raster {

/// See the setting `show`.
enum class Show : std::uint8_t { shaded, wireframe, normals, cost };

/// What one pass does.
struct BlockStyle {
  TrimSampling sampling = TrimSampling::centre;
  int samplesAcross = 1;
  /// Fragments that are not opaque go into the A-buffer.
  bool transparent = false;
  bool drawsGapLines = false;
  bool drawsDarkLines = false;
  Show show = Show::shaded;
  int fragmentWork = 0;
  /// Where each pixel's sample lies, and where its trim test is made, in subpixels from its centre.
  glm::ivec2 sampleShift{0};
  glm::ivec2 testShift{0};
};

/// A sample's id is the index of a triangle, or from these on the placement of a form or the index of a line. Of two at
/// one depth, the lower shows.
constexpr int firstFormId = 1 << 28, firstLineId = 1 << 29, noId = 1 << 30;

struct BlockJob {
  glsl::FrameRecord frame;
  BlockGrid grid;
  BlockStyle style;
  /// How many pixels the CPU takes at once. No result depends on it.
  int lanes;
  std::uint32_t background;

  DeviceSpan<const ScreenTriangle> triangles;
  BinLists completeLists;
  BinLists trimmedLists;
  DeviceSpan<const ScreenLine> lines;
  BinLists lineLists;
  BinnedForms forms;

  DeviceSpan<const TileRecord> tiles;
  /// Empty unless their cover maps may decide fragments.
  DeviceSpan<const FaceView> faces;
  /// See `Crowding::loops`.
  DeviceSpan<const int> crowdedLoops;
  glsl::HalfPlanes halfPlanes;
  /// See `LookTable`.
  glsl::LookBuffer looks;

  GBuffer gBuffer;
  ABuffer aBuffer;
};

/// One fragment by itself. Vectors do the common cases, and leave the rest to this.
class Fragment {
 public:
  TRIMLAB_HOST_DEVICE Fragment(const BlockJob& job, const ScreenTriangle& triangle, const glm::ivec2& pixel)
      : job_(job),
        triangle_(triangle),
        pixel_(pixel),
        offset_(glm::vec2(pixel) - triangle.originFor(job.style.sampleShift)) {}

  TRIMLAB_HOST_DEVICE float nearness() const { return glm::min(triangle_.nearness.at(offset_), triangle_.nearest); }

  template <class Test>
  TRIMLAB_HOST_DEVICE FragmentAnswer testWith(const Test& test, TrimSampling sampling) const {
    if (!triangle_.needsTest) return {glsl::allSamples, 0};
    const Projection projection{job_.frame};
    const float w = 1 / projection.inverseW(glm::max(nearness(), 1e-30F));
    const Ramp &u = triangle_.local[0], &v = triangle_.local[1];
    const Ramp inverseW = projection.isPerspective() ? triangle_.nearness : Ramp{};
    const glm::vec2 local(u.at(offset_) * w, v.at(offset_) * w);
    const glm::vec2 alongX = (glm::vec2(u.alongX, v.alongX) - local * inverseW.alongX) * w;
    const glm::vec2 alongY = (glm::vec2(u.alongY, v.alongY) - local * inverseW.alongY) * w;
    // A test takes its point for an index, which a sliver's rounding must not send out of range.
    if (!(glm::length(glm::vec4(alongX, alongY)) + glm::length(local) < 1e4F)) return {glsl::noSamples, 0};
    const int loops = sampling == TrimSampling::crowded ? job_.crowdedLoops[triangle_.placement] : 0;
    return test.testFragment(job_.tiles[triangle_.tile], {local, alongX, alongY, glm::vec2(pixel_) + 0.5F, sampling,
                                                          job_.style.samplesAcross, loops, job_.halfPlanes});
  }

  /// As the style shows it, without its opacity.
  template <class Test>
  TRIMLAB_OUTLINED_ON_GPU glm::vec4 colour(const Test& test) const {
    const Show show = job_.style.show;
    const bool isPlain = job_.frame.paint == glsl::noPaint && triangle_.placement < job_.frame.firstCap;
    if (show == Show::shaded && isPlain && job_.style.fragmentWork == 0 && triangle_.evenColour != 0)
      return glsl::unpackColour(triangle_.evenColour);
    glm::vec3 normal(triangle_.normal[0].at(offset_), triangle_.normal[1].at(offset_), triangle_.normal[2].at(offset_));
    normal *= 1 / glm::sqrt(glm::max(glm::dot(normal, normal), 1e-30F));
    for (int step = 0; step < job_.style.fragmentWork; ++step)
      normal = glm::normalize(normal + 1e-9F * glm::vec3(normal.y, normal.z, normal.x));
    if (show == Show::normals) return glsl::colourOfNormal(normal);
    if (show == Show::cost) return glsl::colourOfCost(testWith(test, TrimSampling::centre).fetches, normal);
    glm::vec4 lit = glsl::shade(triangle_.colour, normal);
    if (!isPlain) lit = {painted(lit, normal), 1};
    return show == Show::wireframe && isOnWire() ? glsl::wireOver(lit) : lit;
  }

 private:
  /// As `paintedColour` of `shaders/paint.glsl`.
  TRIMLAB_OUTLINED glm::vec3 painted(const glm::vec3& lit, const glm::vec3& normal) const {
    const glsl::FrameRecord& frame = job_.frame;
    const glm::vec2 centre = glm::vec2(pixel_) + 0.5F;
    glsl::Triple colour = frame.paint == glsl::whitePaint ? glsl::Triple{1, 1, 1} : glsl::Triple{lit.r, lit.g, lit.b};
    if (triangle_.placement >= frame.firstCap) {
      colour = glsl::hatched(colour, centre.x, centre.y, static_cast<float>(triangle_.placement - frame.firstCap),
                             frame.pictureScale);
    } else if (frame.paint != glsl::whitePaint) {
      colour = glsl::paintOf(frame.paint, shape({normal.x, normal.y, normal.z}), centre.x, centre.y, triangle_.turn(),
                             frame.paintParameters, frame.size);
    }
    return {colour.x, colour.y, colour.z};
  }

  TRIMLAB_HOST_DEVICE glsl::Shape shape(const glsl::Triple& normal) const {
    const glsl::PlacementLook look = glsl::lookOf(job_.looks, triangle_.placement);
    if (look.surface == 0) return {normal, 0, 0};
    const TileRecord& tile = job_.tiles[triangle_.tile];
    const glm::vec2 local = glm::vec2(triangle_.local[0].at(offset_), triangle_.local[1].at(offset_)) /
                            Projection{job_.frame}.inverseW(glm::max(nearness(), 1e-30F));
    const glm::vec2 uv = tile.origin + tile.size * glm::clamp(local, 0.0F, 1.0F);
    return glsl::shapeAt(job_.looks, glsl::cellAt(job_.looks, look.surface, uv),
                         glm::mat3(job_.frame.eyeFromModel) * glsl::modelFromPartOf(job_.looks, look), uv.x, uv.y,
                         normal, true);
  }

  /// Whether a side of the triangle, as a line, would take this pixel.
  TRIMLAB_HOST_DEVICE bool isOnWire() const {
    for (int index = 0; index < 3; ++index) {
      const EdgeFunction side = triangle_.side(index, centreOf(pixel_));
      if (side.start < glm::max(glm::abs(side.alongX), glm::abs(side.alongY)) / 2) return true;
    }
    return false;
  }

  const BlockJob& job_;
  const ScreenTriangle& triangle_;
  glm::ivec2 pixel_;
  glm::vec2 offset_;
};

}  // namespace trimlab::raster

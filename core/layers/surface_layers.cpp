#include "core/layers/surface_layers.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// The rows of a band are found in order, each pixel from a neighbour. Their number is fixed, so that no result depends
/// on the threads.
constexpr int rowsInABand = 16;

struct Facing {
  /// Between the outward normal and the way to the eye.
  float cosine = 0;
  /// The drawn point lies on the surface, so it is the one that the pixel's ray meets.
  bool isSure = false;
};

class LayerPasses {
 public:
  LayerPasses(const Scene& scene, const View& view, const Picture& picture, SurfaceLayers& layers)
      : scene_(scene), view_(view), picture_(picture), layers_(layers), facings_(picture.pixelCount()) {}

  /// Gives each pixel of the band its depth, its (u, v), its outward normal and its facing.
  void locateBand(int band, const FaceLocators& locators, double tolerancePixels) {
    // Those of this row up to the pixel in hand, and from there on those of the row before.
    std::vector<SurfaceSpot> spots(picture_.size.x);
    std::optional<PartSpace> space;
    forEachPixelOf(band, [&](const glm::ivec2& pixel, int placement) {
      const double depth = picture_.depths[picture_.indexOf(pixel.x, pixel.y)];
      const glm::dvec3 inEye = pointBehind(view_, glm::dvec2(pixel) + 0.5, depth);
      if (placement >= scene_.firstCap()) return store(pixel, inEye, {0, 0}, glm::dvec3(view_.section()), true);
      const auto [face, instance] = scene_.placements()[placement];
      if (!space || space->instance() != instance) space.emplace(scene_, view_, instance);
      const FaceLocator& locator = locators[face];
      const std::optional<int> column = columnOfNeighbour(pixel, placement);
      const glm::dvec3 inPart = space->fromEye(inEye);
      const FaceLocator::Leeway leeway = space->leewayAt(depth, tolerancePixels);
      const SurfaceSpot& spot = spots[pixel.x] = locator.locate(inPart, leeway, column ? &spots[*column] : nullptr);
      store(pixel, inEye, spot.uv, space->normalToEye(locator.outwardNormalAt(spot)),
            glm::distance(spot.point.position, inPart) <= 2 * leeway.precision);
    });
  }

  /// Whether each pixel of the band sees the back of its face.
  void findSidesInBand(int band, std::vector<std::uint8_t>& seesBack) const {
    forEachPixelOf(band, [&](const glm::ivec2& pixel, int placement) {
      seesBack[indexOf(pixel)] = facingNear(pixel, placement) < 0 ? 1 : 0;
    });
  }

 private:
  /// In the layers, whose rows run the other way.
  std::size_t indexOf(const glm::ivec2& pixel) const {
    return picture_.indexOf(pixel.x, picture_.size.y - 1 - pixel.y);
  }
  int placementAt(const glm::ivec2& pixel) const { return picture_.faces[picture_.indexOf(pixel.x, pixel.y)]; }
  glm::vec3 normalAt(const glm::ivec2& pixel) const { return glm::make_vec3(&layers_.normals[3 * indexOf(pixel)]); }

  /// Of a pixel of the same face that has been located, and whose spot is still known.
  std::optional<int> columnOfNeighbour(const glm::ivec2& pixel, int placement) const {
    if (pixel.x > 0 && placementAt(pixel - glm::ivec2(1, 0)) == placement) return pixel.x - 1;
    constexpr int furthest = 3;
    for (int x = pixel.x; pixel.y % rowsInABand > 0 && x < std::min(pixel.x + furthest, picture_.size.x); ++x) {
      if (placementAt({x, pixel.y - 1}) == placement) return x;
    }
    return std::nullopt;
  }

  /// Those that show something.
  template <class Visit>
  void forEachPixelOf(int band, const Visit& visit) const {
    for (int y = band * rowsInABand; y < std::min((band + 1) * rowsInABand, picture_.size.y); ++y) {
      for (int x = 0; x < picture_.size.x; ++x) {
        if (const int placement = placementAt({x, y}); placement != Picture::noFace) visit({x, y}, placement);
      }
    }
  }

  void store(const glm::ivec2& pixel, const glm::dvec3& inEye, const glm::dvec2& uv, const glm::dvec3& normalInEye,
             bool isOnSurface) {
    const glm::dvec3 towardsEye = glm::normalize(view_.towardsEye(inEye));
    // A surface with no area has no normal of its own.
    const glm::dvec3 normal = glm::dot(normalInEye, normalInEye) > 0 ? glm::normalize(normalInEye) : towardsEye;
    const glm::vec3 inModel(normal * view_.rotation);
    const std::size_t index = indexOf(pixel);
    layers_.depths[index] = static_cast<float>(view_.depthOffset - inEye.z);
    std::copy_n(glm::value_ptr(uv), 2, &layers_.uv[2 * index]);
    std::copy_n(glm::value_ptr(inModel), 3, &layers_.normals[3 * index]);
    facings_[index] = {static_cast<float>(glm::dot(normal, towardsEye)), isOnSurface};
  }

  /// The nearest point of a surface can lie just beyond a silhouette, and face away although its front is seen. So
  /// there the side is that of a neighbour which faces the eye, or away from it, much more clearly.
  float facingNear(const glm::ivec2& pixel, int placement) const {
    constexpr float clearFacing = 0.5F, leastLikeness = 0.5F, leastRatio = 2;
    const auto [own, isSure] = facings_[indexOf(pixel)];
    if (isSure || std::abs(own) > clearFacing) return own;
    float facing = leastRatio * own;
    const glm::ivec2 first = glm::max(pixel - 1, 0), last = glm::min(pixel + 1, picture_.size - 1);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        const float other = facings_[indexOf({x, y})].cosine;
        if (std::abs(other) > std::abs(facing) && placementAt({x, y}) == placement &&
            glm::dot(normalAt({x, y}), normalAt(pixel)) > leastLikeness)
          facing = other;
      }
    }
    return facing;
  }

  const Scene& scene_;
  const View& view_;
  const Picture& picture_;
  SurfaceLayers& layers_;
  std::vector<Facing> facings_;
};

}  // namespace

SurfaceLayers findSurfaceLayers(const Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
                                FaceLocators& locators) {
  locators.follow(scene);
  SurfaceLayers layers{std::vector<float>(picture.pixelCount()), std::vector<double>(2 * picture.pixelCount()),
                       std::vector<float>(3 * picture.pixelCount())};
  LayerPasses passes(scene, view, picture, layers);
  const int bands = (picture.size.y + rowsInABand - 1) / rowsInABand;
  forEachInParallel(bands, [&](int band) { passes.locateBand(band, locators, tolerancePixels); });
  std::vector<std::uint8_t> seesBack(picture.pixelCount());
  forEachInParallel(bands, [&](int band) { passes.findSidesInBand(band, seesBack); });
  for (std::size_t pixel = 0; pixel < seesBack.size(); ++pixel) {
    if (seesBack[pixel] == 0) continue;
    for (float& coordinate : std::span(&layers.normals[3 * pixel], 3)) coordinate = -coordinate;
  }
  return layers;
}

}  // namespace trimlab

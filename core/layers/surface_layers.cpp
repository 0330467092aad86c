#include "core/layers/surface_layers.hpp"

#include <glm/gtc/type_ptr.hpp>
#include <ranges>

#include "core/support/fresh_array.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// The rows of a band are found in order, each pixel from a neighbour. Their number is fixed, so that no result depends
/// on the threads.
constexpr int rowsInABand = 8;

class LayerPasses {
 public:
  LayerPasses(const Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
              const FaceLocators& locators, SurfaceLayers& layers)
      : picture_(picture),
        scene_(scene),
        view_(view),
        tolerancePixels_(tolerancePixels),
        locators_(locators),
        layers_(layers),
        facings_(picture.pixelCount()) {}

  /// Gives each pixel of the band its depth, its (u, v), and the normal that faces the eye. Returns the pixels that may
  /// see the other side after all.
  std::vector<glm::ivec2> locateBand(int index) {
    Band band{std::vector<SurfaceSpot>(picture_.size.x)};
    for (int y = index * rowsInABand; y < std::min((index + 1) * rowsInABand, picture_.size.y); ++y) {
      for (int first = 0, past = 0; first < picture_.size.x; first = past) {
        const int placement = placementAt({first, y});
        while (past < picture_.size.x && placementAt({past, y}) == placement) ++past;
        if (placement != Picture::noFace) locateRun({placement, y, first, past}, band);
      }
    }
    return std::move(band.doubtful);
  }

  /// The nearest point of a surface can lie just beyond a silhouette, and face away although its front is seen. So
  /// there the side is that of a neighbour which faces the eye, or away from it, much more clearly.
  bool seesOtherSide(const glm::ivec2& pixel) const {
    constexpr float leastLikeness = 0.5F, leastRatio = 2;
    const float own = facings_[indexOf(pixel)];
    float facing = leastRatio * own;
    const glm::ivec2 first = glm::max(pixel - 1, 0), last = glm::min(pixel + 1, picture_.size - 1);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        const float other = facings_[indexOf({x, y})];
        if (std::abs(other) > std::abs(facing) && placementAt({x, y}) == placementAt(pixel) &&
            glm::dot(outwardNormalAt({x, y}), outwardNormalAt(pixel)) > leastLikeness)
          facing = other;
      }
    }
    return (facing < 0) != (own < 0);
  }

  void turnNormal(const glm::ivec2& pixel) {
    for (float& coordinate : std::span(&layers_.normals[3 * indexOf(pixel)], 3)) coordinate = -coordinate;
  }

 private:
  /// Neighbouring pixels of one row that show one placement.
  struct Run {
    int placement;
    int y;
    int first;
    int past;
  };
  struct Band {
    /// For curved faces: those of this row up to the pixel in hand, and from there on those of the row before.
    std::vector<SurfaceSpot> spots;
    std::optional<PartSpace> space;
    std::vector<glm::ivec2> doubtful;
  };

  void locateRun(const Run& run, Band& band) {
    if (run.placement >= scene_.firstCap())
      return fillPlane(run, glm::dvec3(view_.section()), [](const glm::dvec3&) { return glm::dvec2(0); });
    const auto [face, instance] = scene_.placements()[run.placement];
    const PartSpace& space =
        band.space && band.space->instance() == instance ? *band.space : band.space.emplace(scene_, view_, instance);
    const FaceLocator& locator = locators_[face];
    const std::optional<FlatChart>& chart = locator.flatChart();
    if (!chart) return locateCurved(run, locator, space, band);
    fillPlane(run, space.normalToEye(locator.outwardNormalAt(chart->middle)), [&](const glm::dvec3& inEye) {
      const glm::dvec3 inPart = space.fromEye(inEye);
      const glm::dvec2 uv = chart->middle.uv + chart->uvFromOffset * (inPart - chart->middle.point.position);
      return chart->domain.contains(uv) ? uv : locator.locate(inPart, {}, nullptr).uv;
    });
  }

  /// All of a plane is seen from one side.
  template <class PlaceOf>
  void fillPlane(const Run& run, const glm::dvec3& normalInEye, const PlaceOf& placeOf) {
    const double facing = glm::dot(normalInEye, view_.towardsEye(pointAt({run.first, run.y})));
    const glm::vec3 normal(glm::normalize(facing < 0 ? -normalInEye : normalInEye) * view_.rotation);
    for (int x = run.first; x < run.past; ++x) {
      const glm::dvec3 inEye = pointAt({x, run.y});
      store({x, run.y}, inEye, placeOf(inEye), normal);
    }
  }

  void locateCurved(const Run& run, const FaceLocator& locator, const PartSpace& space, Band& band) {
    constexpr double clearFacing = 0.5;
    for (int x = run.first; x < run.past; ++x) {
      const glm::ivec2 pixel(x, run.y);
      const glm::dvec3 inEye = pointAt(pixel), inPart = space.fromEye(inEye);
      const FaceLocator::Leeway leeway = space.leewayAt(-inEye.z, tolerancePixels_);
      const SurfaceSpot* neighbour = x > run.first ? &band.spots[x - 1] : spotAbove(run, band);
      SurfaceSpot& spot = band.spots[x] = locator.locate(inPart, leeway, neighbour);
      // A step from the row before says nothing of those along this one.
      if (x == run.first) spot.bend = {0, 0};
      const glm::dvec3 towardsEye = glm::normalize(view_.towardsEye(inEye)),
                       outward = space.normalToEye(locator.outwardNormalAt(spot));
      // A surface with no area has no normal of its own.
      const glm::dvec3 normal = glm::dot(outward, outward) > 0 ? glm::normalize(outward) : towardsEye;
      const float facing = facings_[indexOf(pixel)] = static_cast<float>(glm::dot(normal, towardsEye));
      store(pixel, inEye, spot.uv, glm::vec3((facing < 0 ? -normal : normal) * view_.rotation));
      // A drawn point that lies on the surface is the one that the pixel's ray meets.
      if (std::abs(facing) <= clearFacing && glm::distance(spot.point.position, inPart) > 2 * leeway.precision)
        band.doubtful.push_back(pixel);
    }
  }

  /// That of a pixel of the same face near the run's start, in the row before; or null.
  const SurfaceSpot* spotAbove(const Run& run, Band& band) const {
    constexpr int furthest = 3;
    for (int x = run.first; run.y % rowsInABand > 0 && x < std::min(run.first + furthest, picture_.size.x); ++x) {
      if (placementAt({x, run.y - 1}) != run.placement) continue;
      band.spots[x].bend = {0, 0};
      return &band.spots[x];
    }
    return nullptr;
  }

  void store(const glm::ivec2& pixel, const glm::dvec3& inEye, const glm::dvec2& uv, const glm::vec3& normal) {
    const std::size_t index = indexOf(pixel);
    layers_.depths[index] = static_cast<float>(view_.depthOffset - inEye.z);
    std::copy_n(glm::value_ptr(uv), 2, &layers_.uv[2 * index]);
    std::copy_n(glm::value_ptr(normal), 3, &layers_.normals[3 * index]);
  }

  /// In the layers, whose rows run the other way.
  std::size_t indexOf(const glm::ivec2& pixel) const {
    return picture_.indexOf(pixel.x, picture_.size.y - 1 - pixel.y);
  }
  int placementAt(const glm::ivec2& pixel) const { return picture_.faces[picture_.indexOf(pixel.x, pixel.y)]; }
  glm::dvec3 pointAt(const glm::ivec2& pixel) const {
    return view_.fromPixel(glm::dvec2(pixel) + 0.5, picture_.depths[picture_.indexOf(pixel.x, pixel.y)]);
  }
  glm::vec3 outwardNormalAt(const glm::ivec2& pixel) const {
    const glm::vec3 seen = glm::make_vec3(&layers_.normals[3 * indexOf(pixel)]);
    return facings_[indexOf(pixel)] < 0 ? -seen : seen;
  }

  const Picture& picture_;
  const Scene& scene_;
  const View& view_;
  double tolerancePixels_;
  const FaceLocators& locators_;
  SurfaceLayers& layers_;
  /// For curved faces: the cosine between the outward normal and the way to the eye.
  std::vector<float> facings_;
};

}  // namespace

SurfaceLayers findSurfaceLayers(const Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
                                FaceLocators& locators) {
  locators.follow(scene);
  SurfaceLayers layers;
  forEachInParallel(2, [&](int half) {
    if (half == 0) layers.uv = freshArray<double>(2 * picture.pixelCount());
    if (half == 1) layers.depths = freshArray<float>(picture.pixelCount());
    if (half == 1) layers.normals = freshArray<float>(3 * picture.pixelCount());
  });
  LayerPasses passes(picture, scene, view, tolerancePixels, locators, layers);
  std::vector<std::vector<glm::ivec2>> doubtful((picture.size.y + rowsInABand - 1) / rowsInABand);
  forEachInParallel(sizeOf(doubtful), [&](int band) { doubtful[band] = passes.locateBand(band); });
  forEachInParallel(sizeOf(doubtful), [&](int band) {
    std::erase_if(doubtful[band], [&](const glm::ivec2& pixel) { return !passes.seesOtherSide(pixel); });
  });
  for (const glm::ivec2& pixel : doubtful | std::views::join) passes.turnNormal(pixel);
  return layers;
}

}  // namespace trimlab

#include "core/layers/cracks.hpp"

#include <limits>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// What a ray meets.
struct Filling {
  int placement;
  double depth;
};

/// The steps from a pixel to its neighbours, of which each has one opposite too.
constexpr std::array<glm::ivec2, 4> crossings{glm::ivec2(1, 0), glm::ivec2(0, 1), glm::ivec2(1, 1), glm::ivec2(1, -1)};

/// The picture as it was drawn, with a border in which the pixel on the other side stands for each that is missing.
class BorderedPicture {
 public:
  explicit BorderedPicture(const Picture& picture)
      : picture_(picture),
        stride_(picture.size.x + 2),
        depths_(static_cast<std::size_t>(stride_) * (picture.size.y + 2)) {
    auto next = depths_.begin();
    for (int y = -1; y <= picture.size.y; ++y) {
      const std::size_t row = picture.indexOf(0, mirrored(y, 1));
      for (int x = -1; x <= picture.size.x; ++x) {
        const std::size_t index = row + mirrored(x, 0);
        *next++ =
            picture.faces[index] == Picture::noFace ? std::numeric_limits<float>::infinity() : picture.depths[index];
      }
    }
  }

  /// That of the background is infinite.
  float depthAt(const glm::ivec2& pixel) const {
    return depths_[static_cast<std::size_t>(pixel.y + 1) * stride_ + pixel.x + 1];
  }
  int placementAt(const glm::ivec2& pixel) const {
    return picture_.faces[picture_.indexOf(mirrored(pixel.x, 0), mirrored(pixel.y, 1))];
  }

 private:
  int mirrored(int place, int axis) const {
    const int last = picture_.size[axis] - 1;
    if (place < 0) return std::min(1, last);
    return place > last ? std::max(last - 1, 0) : place;
  }

  const Picture& picture_;
  int stride_;
  std::vector<float> depths_;
};

class CrackSearch {
 public:
  CrackSearch(const Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
              const FaceLocators& locators)
      : drawn_(picture), scene_(scene), view_(view), tolerancePixels_(tolerancePixels), locators_(locators) {}

  /// A quick test that every crack passes.
  bool mayBeCrack(const glm::ivec2& pixel) const {
    const auto sumAcross = [&](const glm::ivec2& step) {
      return drawn_.depthAt(pixel - step) + drawn_.depthAt(pixel + step);
    };
    const float middle = std::min(std::min(sumAcross(crossings[0]), sumAcross(crossings[1])),
                                  std::min(sumAcross(crossings[2]), sumAcross(crossings[3]))) /
                         2;
    return middle < drawn_.depthAt(pixel) && isInFront(middle, pixel);
  }

  std::optional<Filling> fillingOf(const glm::ivec2& pixel) const {
    Trial trial{pixel};
    std::vector<glm::ivec2> steps;
    std::ranges::copy_if(crossings, std::back_inserter(steps),
                         [&](const glm::ivec2& step) { return liesBehind(pixel, step); });
    for (const glm::ivec2& step : steps) {
      for (const glm::ivec2& side : {pixel - step, pixel + step})
        tryFace(trial, drawn_.placementAt(side), drawn_.depthAt(side));
    }
    if (steps.empty() || trial.nearest) return trial.nearest;
    const auto riseOf = [&](const glm::ivec2& step) {
      return std::abs(drawn_.depthAt(pixel - step) - drawn_.depthAt(pixel + step));
    };
    const glm::ivec2 flattest = std::ranges::min(steps, {}, riseOf);
    constexpr double mostRisePixels = 8;
    if (riseOf(flattest) * view_.magnification(drawn_.depthAt(pixel + flattest)) > mostRisePixels) return std::nullopt;
    tryFacesBetween(trial, flattest);
    return trial.nearest ? trial.nearest : acrossHairline(pixel, flattest);
  }

 private:
  /// The ray through a pixel's centre, and the placements that it has been tried against.
  struct Trial {
    glm::ivec2 pixel;
    std::vector<int> tried;
    std::optional<Filling> nearest;
  };

  bool isInFront(double depth, const glm::ivec2& pixel) const {
    return (drawn_.depthAt(pixel) - depth) * view_.magnification(depth) > tolerancePixels_;
  }

  bool liesBehind(const glm::ivec2& pixel, const glm::ivec2& step) const {
    const int before = drawn_.placementAt(pixel - step), own = drawn_.placementAt(pixel),
              after = drawn_.placementAt(pixel + step);
    if (before == Picture::noFace || after == Picture::noFace) return false;
    // A face that folds or ends lies behind the middle of its neighbours, but seldom behind both.
    const double one = drawn_.depthAt(pixel - step), other = drawn_.depthAt(pixel + step);
    return isInFront(own == before || own == after ? std::max(one, other) : (one + other) / 2, pixel);
  }

  void tryFace(Trial& trial, int placement, double depth) const {
    if (std::ranges::count(trial.tried, placement) > 0) return;
    trial.tried.push_back(placement);
    const std::optional<Filling> hit = cast(trial.pixel, {0, 0}, placement, depth);
    if (hit && (!trial.nearest || hit->depth < trial.nearest->depth)) trial.nearest = hit;
  }

  /// A face that is narrower than a pixel may show in none.
  void tryFacesBetween(Trial& trial, const glm::ivec2& step) const {
    const std::array sides{trial.pixel - step, trial.pixel + step};
    const double depth = (drawn_.depthAt(sides[0]) + drawn_.depthAt(sides[1])) / 2;
    for (const glm::ivec2& own : sides) {
      const PartSpace space(scene_, view_, scene_.placements()[drawn_.placementAt(own)].instance);
      Box3 between;
      for (const glm::ivec2& side : sides)
        between.add(space.fromEye(view_.fromPixel(glm::dvec2(trial.pixel) + 0.5, drawn_.depthAt(side))));
      for (const int placement :
           locators_.placementsTouching(space.instance(), between.grown(glm::dvec3(space.leewayAt(depth, 1).reach)))) {
        const bool isDrawn = placement == drawn_.placementAt(trial.pixel);
        if (!isDrawn && scene_.isShown(scene_.placements()[placement])) tryFace(trial, placement, depth);
      }
    }
  }

  /// The ray may pass through a gap between the true faces that is within the tolerance.
  std::optional<Filling> acrossHairline(const glm::ivec2& pixel, const glm::ivec2& step) const {
    const auto towards = [&](const glm::ivec2& way) {
      const glm::dvec2 lean = std::min(tolerancePixels_ / 2, 0.25) * glm::normalize(glm::dvec2(way));
      return cast(pixel, lean, drawn_.placementAt(pixel + way), drawn_.depthAt(pixel + way));
    };
    return towards(-step) ? towards(step) : std::nullopt;
  }

  /// Where a ray that is `lean` from the pixel's centre meets the placement, near that depth and in front of what the
  /// pixel shows.
  std::optional<Filling> cast(const glm::ivec2& pixel, const glm::dvec2& lean, int placement, double depth) const {
    constexpr int mostSteps = 6;
    const FaceLocator& locator = locators_[scene_.placements()[placement].face];
    const PartSpace space(scene_, view_, scene_.placements()[placement].instance);
    SurfaceSpot spot;
    for (int step = 0; step < mostSteps && depth >= view_.nearDepth; ++step) {
      const glm::dvec3 inEye = view_.fromPixel(glm::dvec2(pixel) + 0.5 + lean, depth), inPart = space.fromEye(inEye);
      const FaceLocator::Leeway leeway = space.leewayAt(depth, 2);
      spot = step == 0 ? locator.locate(inPart, leeway, nullptr) : locator.follow(spot, inPart, leeway);
      if (glm::distance(spot.point.position, inPart) <= 2 * leeway.precision) {
        const bool isCutAway = placement < scene_.firstCap() && glm::dot(view_.section(), glm::dvec4(inEye, 1)) < 0;
        if (isCutAway || !isInFront(depth, pixel) || !locator.isWithinLoops(spot.uv)) break;
        return Filling{placement, depth};
      }
      // On along the ray, to the tangent plane. A step that leads nowhere has passed the border of the domain.
      const glm::dvec3 normal = space.normalToEye(locator.outwardNormalAt(spot));
      const glm::dvec3 ray = view_.orthographic ? glm::dvec3(0, 0, -1) : inEye / depth;
      const double further = glm::dot(space.toEye(spot.point.position) - inEye, normal) / glm::dot(ray, normal);
      if (!std::isfinite(further) || std::abs(further) * view_.magnification(depth) < 1e-3) break;
      depth += further;
    }
    return std::nullopt;
  }

  BorderedPicture drawn_;
  const Scene& scene_;
  const View& view_;
  double tolerancePixels_;
  const FaceLocators& locators_;
};

}  // namespace

void closeCracks(Picture& picture, const Scene& scene, const View& view, double tolerancePixels,
                 FaceLocators& locators) {
  locators.follow(scene);
  const CrackSearch search(picture, scene, view, tolerancePixels, locators);
  std::vector<std::vector<std::pair<int, Filling>>> rows(picture.size.y);
  forEachInParallel(picture.size.y, [&](int y) {
    for (int x = 0; x < picture.size.x; ++x) {
      if (!search.mayBeCrack({x, y})) continue;
      if (const std::optional<Filling> filling = search.fillingOf({x, y})) rows[y].emplace_back(x, *filling);
    }
  });
  for (int y = 0; y < picture.size.y; ++y) {
    for (const auto& [x, filling] : rows[y]) {
      picture.faces[picture.indexOf(x, y)] = filling.placement;
      picture.depths[picture.indexOf(x, y)] = static_cast<float>(filling.depth);
    }
  }
}

}  // namespace trimlab

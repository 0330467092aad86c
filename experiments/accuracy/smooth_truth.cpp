#include "experiments/accuracy/smooth_truth.hpp"

#include <atomic>

#include "core/support/parallel.hpp"
#include "render/looks.hpp"

namespace trimlab {
namespace {

class TruthPainter {
 public:
  TruthPainter(const Truth& truth, const Settings& settings)
      : truth_(truth),
        sight_(truth.sight()),
        opacity_(static_cast<float>(settings.opacity)),
        isTransparent_(opacity_ < 1 || sight_.scene().hasTransparency()),
        background_(backgroundFor(settings)),
        picture_{truth.size(), {}, {}, {}},
        hasBoundary_(picture_.pixelCount()) {}

  Picture paint() && {
    picture_.colours.resize(picture_.pixelCount());
    forEachBlockOf(picture_.size, [&](glm::ivec2 first, glm::ivec2 last) { paintCentres(first, last); });
    centres_ = picture_.colours;
    const std::vector<int> placements = sight_.placementsInView();
    forEachInParallel(sizeOf(placements), [&](int i) {
      constexpr double flatnessPixels = 0.05;
      for (const OutlineSegment& segment : traceOutline(sight_, placements[i], flatnessPixels)) markPixelsOn(segment);
    });
    forEachBlockOf(picture_.size, [&](glm::ivec2 first, glm::ivec2 last) { paintFinely(first, last); });
    return std::move(picture_);
  }

 private:
  glm::vec3 hatchedIfCap(const glm::vec3& lit, int placement, const glm::dvec2& place) const {
    const int cap = placement - sight_.scene().firstCap();
    if (cap < 0) return lit;
    const glm::vec2 centre = glm::floor(place + glm::dvec2(picture_.size) / 2.0) + 0.5;
    const auto [red, green, blue] = glsl::hatched({lit.r, lit.g, lit.b}, centre.x, centre.y, static_cast<float>(cap),
                                                  static_cast<float>(pictureScaleFor(picture_.size)));
    return {red, green, blue};
  }

  /// Multiplied by its opacity.
  glm::vec4 colourOf(std::span<const RayHit> layers, const glm::dvec2& place) const {
    glm::vec4 sum(0);
    for (const RayHit& hit : layers) {
      if (hit.placement == RayHit::miss) continue;
      const Colour own = sight_.scene().shownColour(sight_.scene().placements()[hit.placement]);
      const glm::vec3 lit = glsl::litColour(glm::vec3(own), hit.normal);
      sum += (1 - sum.a) * own.a * opacity_ * glm::vec4(hatchedIfCap(lit, hit.placement, place), 1);
    }
    return glm::min(sum + (1 - sum.a) * background_, 1.0F);
  }

  std::vector<glm::vec4> coloursOf(const std::vector<Ray>& rays) const {
    std::vector<glm::vec4> colours;
    colours.reserve(rays.size());
    if (isTransparent_) {
      for (const std::vector<RayHit>& layers : sight_.layersOf(rays))
        colours.push_back(colourOf(layers, rays[colours.size()].place));
    } else {
      for (const RayHit& hit : sight_.nearestOf(rays))
        colours.push_back(colourOf({&hit, 1}, rays[colours.size()].place));
    }
    return colours;
  }

  void store(const glm::ivec2& pixel, const glm::vec4& colour) {
    const glm::vec3 plain = colour.a > 0 ? glm::min(glm::vec3(colour) / colour.a, 1.0F) : glm::vec3(0);
    picture_.colours[picture_.indexOf(pixel.x, pixel.y)] = glm::round(255.0F * glm::vec4(plain, colour.a));
  }

  void paintCentres(const glm::ivec2& first, const glm::ivec2& last) {
    std::vector<glm::ivec2> pixels;
    std::vector<Ray> rays;
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        pixels.emplace_back(x, y);
        if (isTransparent_) rays.push_back({centreOf({x, y}, picture_.size)});
      }
    }
    const std::vector<glm::vec4> layered = coloursOf(rays);
    for (std::size_t i = 0; i < pixels.size(); ++i)
      store(pixels[i],
            isTransparent_ ? layered[i] : colourOf({&truth_.at(pixels[i]), 1}, centreOf(pixels[i], picture_.size)));
  }

  bool isHiddenAt(const glm::ivec2& pixel, double depth) const {
    const double inFront = depth - 2 / sight_.view().magnification(depth);
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      if (truth_.at(pixel + glm::ivec2(neighbour % 3, neighbour / 3) - 1).depth >= inFront) return false;
    }
    return !isTransparent_;
  }

  void markPixelsOn(const OutlineSegment& segment) {
    constexpr double stepPixels = 0.25;
    const auto& [from, to, isCut] = segment;
    const glm::dvec2 half = glm::dvec2(picture_.size) / 2.0;
    if (!Box2::around(from.place, to.place).touches({-half, half})) return;
    // Only the stretch that comes within the picture's circle is walked.
    const double length = glm::distance(from.place, to.place) + 1e-9;
    const double nearest = -glm::dot(from.place, to.place - from.place) / length;
    const double start = std::max(nearest - glm::length(half), 0.0),
                 end = std::min(nearest + glm::length(half), length);
    for (int step = 0; start + step * stepPixels <= end; ++step) {
      const double share = (start + step * stepPixels) / length;
      const glm::ivec2 pixel(glm::floor(glm::mix(from.place, to.place, share) + half));
      if (pixel != glm::clamp(pixel, glm::ivec2(0), picture_.size - 1)) continue;
      const double depth = sight_.view().orthographic ? -glm::mix(from.inEye.z, to.inEye.z, share)
                                                      : -1 / glm::mix(1 / from.inEye.z, 1 / to.inEye.z, share);
      if (!isHiddenAt(pixel, depth)) hasBoundary_[picture_.indexOf(pixel.x, pixel.y)] = true;
    }
  }

  bool isPlain(const glm::ivec2& pixel) const {
    constexpr int mostLevels = 4;
    const std::size_t index = picture_.indexOf(pixel.x, pixel.y);
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      const glm::ivec2 other = pixel + glm::ivec2(neighbour % 3, neighbour / 3) - 1;
      const glm::ivec2 within = glm::clamp(other, glm::ivec2(0), picture_.size - 1);
      const glm::ivec4 change =
          glm::ivec4(centres_[picture_.indexOf(within.x, within.y)]) - glm::ivec4(centres_[index]);
      if (truth_.at(other).placement != truth_.at(pixel).placement ||
          glm::any(glm::greaterThan(glm::abs(change), glm::ivec4(mostLevels))))
        return false;
    }
    return !hasBoundary_[index];
  }

  /// The samples are a sheared grid of 8 x 8, so that each has a row and a column of its own.
  void paintFinely(const glm::ivec2& first, const glm::ivec2& last) {
    constexpr int side = 8, samples = side * side;
    for (int y = first.y; y <= last.y; ++y) {
      std::vector<glm::ivec2> row;
      for (int x = first.x; x <= last.x; ++x) {
        if (!isPlain({x, y})) row.emplace_back(x, y);
      }
      std::vector<Ray> rays;
      for (int sample = 0; sample < samples; ++sample) {
        const glm::dvec2 cell(sample % side * side + side - 1 - sample / side, sample);
        for (const glm::ivec2& pixel : row)
          rays.push_back({centreOf(pixel, picture_.size) + (cell + 0.5) / double{samples} - 0.5});
      }
      const std::vector<glm::vec4> colours = coloursOf(rays);
      for (std::size_t i = 0; i < row.size(); ++i) {
        glm::vec4 sum(0);
        for (int sample = 0; sample < samples; ++sample) sum += colours[sample * row.size() + i];
        store(row[i], sum / float{samples});
      }
    }
  }

  const Truth& truth_;
  const Sight& sight_;
  float opacity_;
  bool isTransparent_;
  glm::vec4 background_;
  Picture picture_;
  /// The colours at the pixels' centres.
  std::vector<glm::u8vec4> centres_;
  std::vector<std::atomic<bool>> hasBoundary_;
};

}  // namespace

Picture smoothTruth(const Truth& truth, const Settings& settings) { return TruthPainter(truth, settings).paint(); }

}  // namespace trimlab

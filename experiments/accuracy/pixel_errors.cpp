#include "experiments/accuracy/pixel_errors.hpp"

#include <algorithm>
#include <numbers>

namespace trimlab {
namespace {

static_assert(Picture::noFace == RayHit::miss);

/// Rays search this far round a pixel. Beyond it, the outlines and the pixels' centres are enough.
constexpr double widestRing = 2;
constexpr double narrowestRing = 1.0 / 32;

/// The least distance yet at which one of the two conditions holds.
struct Bound {
  double pixels = Answer::unknown;
  /// The ray that gave it, if one did. The condition may also hold a little nearer than that.
  std::optional<glm::dvec2> place;

  void offer(double distance, const std::optional<glm::dvec2>& from = {}) {
    if (distance < pixels) *this = {distance, from};
  }
};

struct Search {
  glm::ivec2 pixel;
  Answer answer;
  Bound onFace;
  Bound inSight;
  /// All of its neighbours show the wrong face too.
  bool isAmidErrors;

  double error() const { return std::max(onFace.pixels, inSight.pixels); }
};

/// A ray that is cast for a search.
struct Probe {
  Search* search;
  glm::dvec2 place;
  /// It passes through this placement, up to that depth.
  int ignored = RayHit::miss;
  double ignoredDepth = 0;
  /// What it found: the first hit, and the least distance of the answer from its own face.
  RayHit first;
  double offFace = Answer::unknown;
};

/// Finds the errors of the pixels of one block. Their rays are cast together, in rounds.
class BlockSearch {
 public:
  BlockSearch(const Picture& picture, const Truth& truth, double negligiblePixels)
      : picture_(picture), truth_(truth), sight_(truth.sight()), negligiblePixels_(negligiblePixels) {}

  /// The error, if the ray through the pixel's centre settles it. Otherwise `finish` gives it.
  std::optional<double> add(const glm::ivec2& pixel) {
    const Answer answer = answerAt(pixel);
    const RayHit& seen = truth_.at(pixel);
    const bool isFace = answer.placement >= 0 && answer.placement < sizeOf(sight_.scene().placements());
    if (!answer.isBackground() && !(isFace && std::isfinite(answer.depth))) return Answer::unknown;
    Bound bound;
    if (answer.placement == seen.placement) {
      if (answer.isBackground()) return 0;
      bound.pixels = answer.offPlane(sight_.pointAt(answer.place, seen.depth), seen.normal);
      if (bound.pixels <= std::max(negligiblePixels_, 0.1) || isSmoothAround(pixel)) return bound.pixels;
    }
    searches_.push_back({pixel, answer, answer.isBackground() ? Bound{0} : bound, bound, isAmidErrors(pixel)});
    return std::nullopt;
  }

  const std::vector<Search>& finish() {
    probeEach([](Search& search, std::vector<Probe>& probes) { probes.push_back({&search, search.answer.place}); });
    for (Search& search : searches_) boundFromAfar(search);
    lookPastBoundaries();
    for (int ring = 0; radiusOf(ring) <= widestRing; ++ring) searchRing(ring);
    for (int halvings = 0; halvings < 7; ++halvings) stepCloser(halvings);
    return searches_;
  }

 private:
  Answer answerAt(const glm::ivec2& pixel) const {
    const std::size_t index = picture_.indexOf(pixel.x, pixel.y);
    return {sight_, centreOf(pixel, picture_.size), picture_.faces[index], picture_.depths[index]};
  }

  template <class Holds>
  static bool holdsAround(const glm::ivec2& pixel, const Holds& holds) {
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
      if (!holds(pixel + glm::ivec2(neighbour % 3, neighbour / 3) - 1)) return false;
    }
    return true;
  }

  /// Then the tangent plane stands for the face, and no other ray would find it nearer.
  bool isSmoothAround(const glm::ivec2& pixel) const {
    const RayHit& own = truth_.at(pixel);
    const Answer centre(sight_, centreOf(pixel, picture_.size), own.placement, own.depth);
    return holdsAround(pixel, [&](const glm::ivec2& other) {
      const RayHit& hit = truth_.at(other);
      // Where a face hides a part of itself, the normals may agree although the depth jumps.
      return hit.placement == own.placement && glm::dot(hit.normal, own.normal) > 0.95F &&
             centre.offPlane(sight_.pointAt(centreOf(other, picture_.size), hit.depth), hit.normal) < 0.5;
    });
  }

  bool isAmidErrors(const glm::ivec2& pixel) const {
    return holdsAround(pixel, [&](const glm::ivec2& other) {
      const glm::ivec2 within = glm::clamp(other, glm::ivec2(0), picture_.size - 1);
      return picture_.faces[picture_.indexOf(within.x, within.y)] != truth_.at(within).placement;
    });
  }

  bool isOpen(const Bound& bound) const { return bound.pixels > negligiblePixels_; }

  void boundFromAfar(Search& search) const {
    if (isOpen(search.onFace)) {
      search.onFace.offer(truth_.boundaryOf(search.answer.placement).nearestTo(search.answer).pixels);
      const Outline::Nearest shown = truth_.rimOf(search.answer.placement).nearestTo(search.answer);
      search.onFace.offer(shown.pixels, shown.place);
    }
    if (isOpen(search.inSight)) {
      const Truth::Opening opening = truth_.nearestOpening(search.answer);
      search.inSight.offer(opening.pixels, opening.place);
    }
  }

  /// Casts a ray on each side of the nearest boundary of the face that the pixel should show. If both hit that face,
  /// the boundary is that of a slit in it, which a third ray is let through.
  void lookPastBoundaries() {
    constexpr double besidePixels = 0.01;
    const Box2 known{-glm::dvec2(sight_.view().size) / 2.0, glm::dvec2(sight_.view().size) / 2.0};
    std::vector<Probe> sides, slits;
    for (Search& search : searches_) {
      const RayHit& seen = truth_.at(search.pixel);
      if (!isOpen(search.inSight) || seen.placement == RayHit::miss) continue;
      const auto [pixels, place, segment] =
          truth_.boundaryOf(seen.placement).nearestTo({sight_, search.answer.place, seen.placement, seen.depth});
      if (segment == nullptr || segment->from.place == segment->to.place || !known.contains(place)) continue;
      const glm::dvec2 along = glm::normalize(segment->to.place - segment->from.place);
      for (const double side : {-besidePixels, besidePixels})
        sides.push_back({&search, place + side * glm::dvec2(-along.y, along.x)});
      slits.push_back({&search, place, segment->isCut ? seen.placement : RayHit::miss});
    }
    cast(sides);
    for (std::size_t i = 0; i < slits.size(); ++i) {
      const RayHit &left = sides[2 * i].first, &right = sides[2 * i + 1].first;
      const double pixel = 1 / sight_.view().magnification(left.depth);
      if (left.placement != slits[i].ignored || right.placement != slits[i].ignored ||
          std::abs(left.depth - right.depth) > pixel)
        slits[i].ignored = RayHit::miss;
      slits[i].ignoredDepth = left.depth + pixel;
    }
    std::erase_if(slits, [](const Probe& probe) { return probe.ignored == RayHit::miss; });
    cast(slits);
  }

  static double radiusOf(int ring) { return narrowestRing * std::exp2(ring / 2.0); }

  /// Finds silhouettes, and what is too small for the pixels' centres.
  void searchRing(int ring) {
    constexpr double spacingPixels = 0.1, goldenShare = 0.382;
    const double radius = radiusOf(ring), turn = 2 * std::numbers::pi;
    std::vector<glm::dvec2> offsets(static_cast<std::size_t>(std::clamp(turn * radius / spacingPixels, 8.0, 32.0)));
    for (int i = 0; i < sizeOf(offsets); ++i) {
      const double angle = turn * (i + goldenShare * ring) / sizeOf(offsets);
      offsets[i] = radius * glm::dvec2(std::cos(angle), std::sin(angle));
    }
    probeEach([&](Search& search, std::vector<Probe>& probes) {
      if (search.error() <= radius || (search.isAmidErrors && search.error() > widestRing)) return;
      for (const glm::dvec2& offset : offsets) probes.push_back({&search, search.answer.place + offset});
    });
  }

  /// One step of a bisection between the pixel and the ray that gave its error.
  void stepCloser(int halvings) {
    probeEach([&](Search& search, std::vector<Probe>& probes) {
      const Bound& bound = search.onFace.pixels > search.inSight.pixels ? search.onFace : search.inSight;
      const glm::dvec2 offset = bound.place.value_or(search.answer.place) - search.answer.place;
      const double distance = glm::length(offset), step = std::ldexp(std::min(distance / 3, 0.75), -halvings);
      if (step > 0.002) probes.push_back({&search, search.answer.place + offset * (1 - step / distance)});
    });
  }

  template <class AddProbes>
  void probeEach(const AddProbes& addProbes) {
    std::vector<Probe> probes;
    for (Search& search : searches_) {
      if (search.error() > negligiblePixels_) addProbes(search, probes);
    }
    cast(probes);
  }

  void cast(std::vector<Probe>& probes) const {
    std::vector<Ray> rays(probes.size());
    for (std::size_t i = 0; i < probes.size(); ++i) rays[i].place = probes[i].place;
    std::vector<double> offFirst(probes.size(), Answer::unknown);
    sight_.trace(rays, [&](int ray, const RayHit& hit) {
      Probe& probe = probes[ray];
      const Answer& answer = probe.search->answer;
      if (hit.placement == probe.ignored && hit.depth < probe.ignoredDepth) return;
      double offHit = Answer::unknown;
      if (hit.placement == answer.placement)
        offHit = answer.offPlane(sight_.pointAt(probe.place, hit.depth), sight_.normalAt(hit.placement, hit.uv));
      probe.offFace = std::min(probe.offFace, offHit);
      if (hit.depth >= probe.first.depth) return;
      probe.first = hit;
      offFirst[ray] = offHit;
      if (probe.search->onFace.pixels == 0) rays[ray].reach = hit.depth;
    });
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const Probe& probe = probes[i];
      Search& search = *probe.search;
      const double distance = glm::distance(probe.place, search.answer.place);
      search.onFace.offer(std::max(distance, probe.offFace), probe.place);
      // A face does not hide itself where it is only drawn a little too deep.
      search.inSight.offer(std::max(distance, std::min(search.answer.behind(probe.first.depth), offFirst[i])),
                           probe.place);
    }
  }

  const Picture& picture_;
  const Truth& truth_;
  const Sight& sight_;
  double negligiblePixels_;
  std::vector<Search> searches_;
};

}  // namespace

std::vector<float> errorsInPixels(const Picture& picture, const Truth& truth, const ErrorRequest& request) {
  std::vector<float> errors(picture.pixelCount());
  const double diagonal = glm::length(glm::dvec2(picture.size));
  const auto record = [&](const glm::ivec2& pixel, double error) {
    errors[picture.indexOf(pixel.x, pixel.y)] = static_cast<float>(std::min(error, diagonal));
  };
  forEachBlockOf(picture.size, [&](glm::ivec2 first, glm::ivec2 last) {
    BlockSearch block(picture, truth, request.negligiblePixels);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        if (request.includes && !request.includes(picture.indexOf(x, y))) continue;
        if (const std::optional<double> error = block.add({x, y})) record({x, y}, *error);
      }
    }
    for (const Search& search : block.finish()) record(search.pixel, search.error());
  });
  return errors;
}

}  // namespace trimlab

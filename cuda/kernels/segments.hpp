// Turns the trim loops into straight segments in the domain: fine where they are in view, and as coarse as a whole
// chain where they are not. A monotone run stays inside the box of its ends, so its chord changes nothing outside it.
#pragma once

#include "cuda/kernels/bands.hpp"

namespace trimlab {

struct TrimSegment {
  glm::dvec2 from;
  glm::dvec2 to;
  int placement;
  Stroke stroke;
  /// The next segment starts where this one ends.
  bool continues;
  bool faceOnLeft;
};

/// Where a segment ends, as a place on a piece of its chain.
struct SegmentEnd {
  const glm::dvec3* points;
  double t;
  int degree;
  /// Whether the segment is its chain's last. Otherwise the next one starts at this end.
  bool endsChain;
};

/// Walks the segments of one chain of one placement.
class ChainSampler {
 public:
  TRIMLAB_HOST_DEVICE ChainSampler(const SceneView& scene, const BandsView& bands, double tolerancePixels,
                                   int placedChain)
      : bands_(bands),
        placement_(scene.placementOf(placedChain, &ItemCounts::chains)),
        face_(scene.faceOf(placement_)),
        chain_(face_.chains[placedChain - scene.firsts[placement_].chains]),
        tolerancePixels_(tolerancePixels * face_.trimShare) {
    if (&chain_ != face_.chains) return;
    const FaceView& next = scene.faceOf(scene.placementOf(placedChain + face_.chainCount, &ItemCounts::chains));
    prefetch(next.chains, next.chains + next.chainCount);
    // A face has at least as many pieces as chains, and twice as many points.
    prefetch(next.pieces, next.pieces + next.chainCount);
    prefetch(next.trimPoints, next.trimPoints + 2 * next.chainCount);
  }

  /// The chain's first segment, but for its end.
  TRIMLAB_HOST_DEVICE TrimSegment start() const {
    return {startOf(chain_.firstPiece), glm::dvec2(0), placement_, chain_.stroke, true, chain_.faceOnLeft};
  }
  TRIMLAB_HOST_DEVICE bool runsOn() const { return chain_.runsOn; }

  TRIMLAB_HOST_DEVICE SegmentEnd endAt(int piece, double t, bool endsChain) const {
    return {face_.trimPoints + face_.pieces[piece].firstPoint, t, face_.pieces[piece].degree, endsChain};
  }

  /// Calls `visit(piece, from, to, steps)` for each stretch, which is to be cut into equal steps. A chord across
  /// several pieces is one step that ends where the last of them does.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachStretch(const Visit& visit) const {
    if (bands_.ranges[placement_].firstColumn == bands_.ranges[placement_].end) return;
    std::array<int, 16> ends;
    int depth = 0;
    int first = chain_.firstPiece;
    ends[0] = first + chain_.pieceCount;
    while (depth >= 0) {
      const int last = ends[depth];
      const int middle = (first + last) / 2;
      const double bulge = last - first == 1 ? face_.pieces[first].bulge : face_.pieces[middle].runBulge;
      if (bulge == 0 || chordWillDo(startOf(first), pointAt(last - 1, 1), bulge)) {
        visit(last - 1, 0.0, 1.0, 1);
      } else if (last - first == 1) {
        samplePiece(first, visit);
      } else {
        ends[++depth] = middle;
        continue;
      }
      first = last;
      --depth;
    }
  }

 private:
  TRIMLAB_HOST_DEVICE glm::dvec2 pointAt(int piece, double t) const {
    return bezierPoint(face_.trimPoints + face_.pieces[piece].firstPoint, face_.pieces[piece].degree, t);
  }
  TRIMLAB_HOST_DEVICE glm::dvec2 startOf(int piece) const { return pointAt(piece, 0); }

  /// The most pixels for each unit of u and of v in the box of two points. One of them is 0 if it is out of view.
  TRIMLAB_HOST_DEVICE glm::dvec2 pixelRates(const glm::dvec2& a, const glm::dvec2& b) const {
    const Box2 box = Box2::around(a, b).grown(face_.slack());
    glm::dvec2 rates(0);
    for (int axis = 0; axis < 2; ++axis) {
      bands_.along(placement_, axis).forEachInView(box.min[axis], box.max[axis], [&](const Band& band) {
        rates[axis] = glm::max(rates[axis], band.pixelRate);
      });
    }
    return rates;
  }

  /// The run is within bulge / |dv| of its chord along u, and within bulge / |du| along v.
  TRIMLAB_HOST_DEVICE bool chordWillDo(const glm::dvec2& a, const glm::dvec2& b, double bulge) const {
    const glm::dvec2 rates = pixelRates(a, b);
    const glm::dvec2 chord = rates * glm::abs(b - a);
    return rates.x * rates.y * bulge <= tolerancePixels_ * glm::max(chord.x, chord.y);
  }

  /// The widest stretch that halving can start at a cut.
  TRIMLAB_HOST_DEVICE static Cut lowestBitOf(Cut cut) { return cut & (~cut + 1); }

  template <class Visit>
  TRIMLAB_HOST_DEVICE void samplePiece(int piece, const Visit& visit) const {
    constexpr int mostSteps = 16;
    // The stretch is [start, start + width), in units of 1 / cutScale.
    Cut width = cutScale;
    for (Cut start = 0; start < cutScale;) {
      const double from = static_cast<double>(start) / static_cast<double>(cutScale);
      const double to = static_cast<double>(start + width) / static_cast<double>(cutScale);
      const glm::dvec2 rates = pixelRates(pointAt(piece, from), pointAt(piece, to));
      const double bend = rates.x * rates.y > 0 ? glm::dot(rates, face_.pieces[piece].bend) : 0;
      const double steps = (to - from) * glm::sqrt(bend / (8 * tolerancePixels_));
      if (steps > mostSteps && width > 1) {
        width /= 2;
        continue;
      }
      visit(piece, from, to, stepsFor(steps, mostSteps));
      start += width;
      width = lowestBitOf(start);
    }
  }

  const BandsView& bands_;
  int placement_;
  const FaceView& face_;
  const TrimChain& chain_;
  double tolerancePixels_;
};

struct CountSegments {
  SceneView scene;
  BandsView bands;
  double tolerancePixels;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    int count = 0;
    ChainSampler(scene, bands, tolerancePixels, index).forEachStretch([&](int, double, double, int steps) {
      count += steps;
    });
    return count;
  }
};

/// Writes all of a chain's segments but their joints, which `EvaluateSegments` puts in.
struct ListSegments {
  SceneView scene;
  BandsView bands;
  double tolerancePixels;
  DeviceSpan<const int> offsets;
  DeviceSpan<SegmentEnd> ends;
  DeviceSpan<TrimSegment> segments;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    int next = offsets[index];
    const int past = offsets[index + 1];
    if (next == past) return;
    const ChainSampler sampler(scene, bands, tolerancePixels, index);
    const TrimSegment start = sampler.start();
    sampler.forEachStretch([&](int piece, double from, double to, int steps) {
      const double stride = steps > 1 ? (to - from) / steps : 0;
      for (int step = 1; step <= steps; ++step, ++next) {
        ends[next] = sampler.endAt(piece, step < steps ? from + stride * step : to, next + 1 == past);
        segments[next] = start;
      }
    });
    segments[past - 1].continues = sampler.runsOn();
  }
};

struct EvaluateSegments {
  DeviceSpan<const SegmentEnd> ends;
  DeviceSpan<TrimSegment> segments;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const SegmentEnd end = ends[index];
    const glm::dvec2 joint = bezierPoint(end.points, end.degree, end.t);
    segments[index].to = joint;
    if (!end.endsChain) segments[index + 1].from = joint;
  }
};

}  // namespace trimlab

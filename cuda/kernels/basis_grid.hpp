// Basis grids: the values and derivatives of the basis functions at each step of a band, which the evaluation shader
// multiplies with the control points.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 4 to 6.
//
// The spline is first cut down to the band, so that a tile's control points lie near the tile, and floats hold them
// to a fraction of a pixel at any zoom.
#pragma once

#include "cuda/kernels/bands.hpp"
#include "cuda/kernels/basis_layouts.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

/// The tessellator puts a vertex in the middle of an axis of level 1 whenever the other axis has more.
TRIMLAB_HOST_DEVICE inline int gridSteps(int level) { return glm::max(level, 2); }

/// A band's part of its face's spline.
struct BandSpline {
  CutKnots knots;
  int firstPoint;
  int lastSpan;

  TRIMLAB_HOST_DEVICE BandSpline(const SceneView& scene, const Band& band)
      : knots{scene.faceOf(band.placement).surface.knots[band.axis], band.from, band.to},
        firstPoint(knots.whole.spanFrom(band.from) - degree()),
        lastSpan(knots.whole.spanUpTo(band.to)) {}

  TRIMLAB_HOST_DEVICE int degree() const { return knots.whole.degree; }
  TRIMLAB_HOST_DEVICE int pointCount() const { return lastSpan - firstPoint + 1; }
};

/// How much data a band has, or where it starts.
struct BandSizes {
  int samples;
  int texels;
  int points;
  /// The weights blend the band's control points from the face's.
  int weights;

  /// Enough room for their knot rows.
  TRIMLAB_HOST_DEVICE int knotEntries() const {
    return 2 * glm::min(texels, countCeiling / 4) + 3 * glm::min(weights, countCeiling / 6);
  }
};
using BandOffsets = DeviceSpan<const BandSizes>;

/// Also gives each band its `pixelRate`.
struct SizeBands {
  SceneView scene;
  DeviceSpan<Band> bands;

  TRIMLAB_HOST_DEVICE BandSizes operator()(int index) const {
    if (bands[index].level == 0) return {};
    bands[index].pixelRate = glm::intBitsToFloat(bands[index].reachBits) / bands[index].width();
    const BandSpline spline(scene, bands[index]);
    const int samples = gridSteps(bands[index].level) + 1;
    return {samples, samples * (spline.degree() + 2), spline.pointCount(), spline.pointCount() * (spline.degree() + 1)};
  }
};

struct BandTotals {
  CounterSlot samples;
  CounterSlot texels;
  CounterSlot points;
  CounterSlot weights;
  CounterSlot knotEntries;
  bool hasKnotRows;

  TRIMLAB_HOST_DEVICE void set(const BandSizes& totals) const {
    samples.set(totals.samples);
    texels.set(totals.texels);
    points.set(totals.points);
    weights.set(totals.weights);
    knotEntries.set(hasKnotRows ? totals.knotEntries() : 0);
  }
};

/// The steps of all bands.
struct BandSamples {
  SceneView scene;
  DeviceSpan<const Band> bands;
  Extent bandCount;
  BandOffsets offsets;

  TRIMLAB_HOST_DEVICE BasisSample operator()(int index) const {
    const int owner = ownerOf(index, bandCount.get(), [&](int band) { return offsets[band].samples; });
    const BandSpline spline(scene, bands[owner]);
    return {spline.knots,      spline.lastSpan,       index - offsets[owner].samples, gridSteps(bands[owner].level),
            spline.firstPoint, offsets[owner].texels, offsets[owner].knotEntries()};
  }
};

/// One control point of a band's spline, as a blend of `count` of the face's.
struct Blend {
  int firstSource;
  int firstWeight;
  int count;
};

struct FindBlends {
  SceneView scene;
  DeviceSpan<const Band> bands;
  Extent bandCount;
  BandOffsets offsets;
  DeviceSpan<Blend> blends;
  DeviceSpan<double> weights;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, bandCount.get(), [&](int band) { return offsets[band].points; });
    const BandSpline spline(scene, bands[owner]);
    const int point = index - offsets[owner].points;
    Blend blend{0, offsets[owner].weights + point * (spline.degree() + 1), spline.degree() + 1};
    blend.firstSource = cutPointWeights(spline.knots, spline.firstPoint + point, &weights[blend.firstWeight]);
    // Away from the cuts, a point is simply one of the face's.
    while (blend.count > 1 && weights[blend.firstWeight + blend.count - 1] == 0) --blend.count;
    while (blend.count > 1 && weights[blend.firstWeight] == 0) {
      blend = {blend.firstSource + 1, blend.firstWeight + 1, blend.count - 1};
    }
    blends[index] = blend;
  }
};

}  // namespace trimlab

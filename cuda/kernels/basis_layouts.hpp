// Three ways to get the knots to the basis functions.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 5.1 and 5.2. All three give the same grid.
#pragma once

#include "core/nurbs/basis.hpp"
#include "cuda/workspace.hpp"

namespace trimlab {

enum class BasisLayout : std::uint8_t {
  /// Each sample has a row of its own: its parameter, and the knots round it.
  unpacked,
  /// The same, with four samples in the four channels of each entry, evaluated together.
  packed,
  /// Each sample has only the index of its span in the knot vector.
  indexed
};

/// One of a run of equally spaced samples of a spline. A provider of samples maps an index to this.
struct BasisSample {
  CutKnots knots;
  int lastSpan;
  /// The sample's place in the run, and the run's last place.
  int step;
  int steps;
  /// The run's first control point, its first texel, and its first entry in the knot array.
  int firstPoint;
  int firstTexel;
  int firstEntry;

  TRIMLAB_HOST_DEVICE int degree() const { return knots.whole.degree; }
  TRIMLAB_HOST_DEVICE double t() const { return between(knots.from, knots.to, static_cast<double>(step) / steps); }
  TRIMLAB_HOST_DEVICE int span() const { return glm::min(knots.whole.spanFrom(t()), lastSpan); }
  /// The parameter, the span, and `degree` knots on each side of the parameter.
  TRIMLAB_HOST_DEVICE int rowLength() const { return 2 * degree() + 2; }

  /// A sample's texels are the index of the first control point that it weighs, and then a value and a derivative for
  /// each.
  template <class Entry>
  TRIMLAB_HOST_DEVICE void write(const DeviceSpan<glm::vec2>& grid, int at, int inSpan, const Entry& entry) const {
    const DeviceSpan<glm::vec2> row = grid.from(firstTexel + at * (degree() + 2));
    row[0] = {inSpan - degree() - firstPoint, 0};
    for (int i = 0; i <= degree(); ++i) row[i + 1] = entry(i) * glm::dvec2(1, knots.to - knots.from);
  }
};

template <class Samples>
struct FillIndexed {
  static constexpr bool evaluatesSplines = true;

  Samples samples;
  DeviceSpan<glm::vec2> grid;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const BasisSample sample = samples(index);
    const int span = sample.span();
    BasisRow values, slopes;
    withConstantDegree(sample.degree(), [&](auto degree) {
      basisWithSlopes(sample.knots, degree, span, sample.t(), values.data(), slopes.data());
    });
    sample.write(grid, sample.step, span, [&](int i) { return glm::dvec2(values[i], slopes[i]); });
  }
};

/// The last sample of a run also fills the channels that are left over.
template <class Samples>
struct WriteKnotRows {
  Samples samples;
  int channels;
  DeviceSpan<double> entries;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const BasisSample sample = samples(index);
    const int span = sample.span();
    const int channel = sample.step % channels;
    const DeviceSpan<double> row = entries.from(sample.firstEntry + (sample.step - channel) * sample.rowLength());
    for (int into = channel; into < (sample.step == sample.steps ? channels : channel + 1); ++into) {
      row[into] = sample.t();
      row[channels + into] = span;
      for (int k = 2; k < sample.rowLength(); ++k)
        row[k * channels + into] = sample.knots[span - sample.degree() + k - 1];
    }
  }
};

template <class Samples, int Channels>
struct FillFromKnotRows {
  static constexpr bool evaluatesSplines = true;

  using Lanes = glm::vec<Channels, double>;
  struct Row {
    DeviceSpan<const double> entries;

    TRIMLAB_HOST_DEVICE Lanes operator[](int k) const {
      Lanes lanes;
      for (int channel = 0; channel < Channels; ++channel) lanes[channel] = entries[k * Channels + channel];
      return lanes;
    }
  };

  Samples samples;
  DeviceSpan<const double> entries;
  DeviceSpan<glm::vec2> grid;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const BasisSample sample = samples(index);
    if (sample.step % Channels != 0) return;
    const Row row{entries.from(sample.firstEntry + sample.step * sample.rowLength())};
    std::array<Lanes, degreeRoom + 1> values, slopes;
    withConstantDegree(sample.degree(), [&](auto degree) {
      basisWithSlopes(row, degree, degree + 1, row[0], values.data(), slopes.data());
    });
    for (int channel = 0; channel < Channels && sample.step + channel <= sample.steps; ++channel) {
      sample.write(grid, sample.step + channel, static_cast<int>(row[1][channel]),
                   [&](int i) { return glm::dvec2(values[i][channel], slopes[i][channel]); });
    }
  }
};

/// A run needs at most (steps + 4) × `rowLength` of `entries`.
template <class Samples>
void fillBasisGrid(Workspace& work, BasisLayout layout, const Counter& count, const Samples& samples,
                   DeviceSpan<double> entries, DeviceSpan<glm::vec2> grid) {
  if (layout == BasisLayout::indexed) return work.launch("fill basis grid", count, FillIndexed<Samples>{samples, grid});
  const bool packed = layout == BasisLayout::packed;
  work.launch("write knot rows", count, WriteKnotRows<Samples>{samples, packed ? 4 : 1, entries});
  if (packed) work.launch("fill basis grid", count, FillFromKnotRows<Samples, 4>{samples, entries, grid});
  if (!packed) work.launch("fill basis grid", count, FillFromKnotRows<Samples, 1>{samples, entries, grid});
}

}  // namespace trimlab

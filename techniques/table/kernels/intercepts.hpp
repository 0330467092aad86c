// u-intercept tables: for each scan line across a face, where the trim loops cross it, in order.
// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces".
//
// Each row of tiles is a v-strip with its own density of scan lines. The lines of all strips of all faces are numbered
// in one sequence, and are the rows of one table.
#pragma once

#include "cuda/kernels/segments.hpp"
#include "cuda/kernels/sort.hpp"

namespace trimlab::techniques::table {

/// A u as its column within the placement, and then 16 bits for its place in the column. Order is kept.
using Intercept = std::uint32_t;
constexpr int interceptBits = 16;

/// Chooses a strip's scan lines so that no point is further from its nearest line than the tolerance allows.
struct CountScanLines {
  static constexpr int mostLines = 1 << 18;
  /// The vote for a strip whose fragments use another table.
  static constexpr int noLines = -1;

  SceneView scene;
  DeviceSpan<const Band> bands;
  double tolerancePixels;
  /// If not empty, what each strip's fragments found its pixels to be.
  DeviceSpan<const int> votes;
  /// If not 0, the lines for each pixel, whatever the tolerance.
  double forcedDensity;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const Band& band = bands[index];
    if (band.axis != 1 || band.trimmed == 0 || (votes.size > 0 && votes[index] == noLines)) return 0;
    const double spacingPixels =
        forcedDensity > 0 ? 1 / forcedDensity
                          : 2 * tolerancePixels * scene.faceOf(band.placement).trimShare * (1 - segmentShare);
    const double pixels = votes.size > 0 ? glm::min<double>(votes[index], band.pixels()) : band.pixels();
    return stepsFor(pixels / spacingPixels, mostLines);
  }
};

/// Writes each strip's first row and number of rows.
struct WriteStrips {
  DeviceSpan<const int> firstRows;
  DeviceSpan<glm::ivec2> strips;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    strips[index] = {firstRows[index], firstRows[index + 1] - firstRows[index]};
  }
};

struct ScanLines {
  BandsView bands;
  DeviceSpan<const int> firstRows;

  /// The first row of the placement whose line is above `v`. Line i of n lies at (i + 1/2) / n of its strip.
  TRIMLAB_HOST_DEVICE int rowAbove(int placement, double v) const {
    const BandRange strips = bands.along(placement, 1);
    const int strip = strips.at(v);
    if (strip < strips.first) return firstRows[strips.first];
    const Band& band = bands.bands[strip];
    if (v >= band.to) return firstRows[strip + 1];
    const int lines = firstRows[strip + 1] - firstRows[strip];
    return firstRows[strip] + static_cast<int>(glm::floor((v - band.from) / band.width() * lines + 0.5));
  }

  /// A segment is open at the bottom and closed at the top, so a line through a joint is crossed once or, at a turning
  /// point, evenly.
  TRIMLAB_HOST_DEVICE glm::ivec2 rowsCrossedBy(const TrimSegment& segment) const {
    return {rowAbove(segment.placement, glm::min(segment.from.y, segment.to.y)),
            rowAbove(segment.placement, glm::max(segment.from.y, segment.to.y))};
  }
};

/// Marks where each segment's rows start and end, so that a prefix sum gives every row's size. Counts the runs of
/// `rowsPerRun` in which the segment is filled in.
struct MarkCrossedRows {
  ScanLines lines;
  DeviceSpan<const TrimSegment> segments;
  Extent rowCount;
  int rowsPerRun;
  DeviceSpan<int> changes;
  DeviceSpan<glm::ivec2> crossed;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const glm::ivec2 rows = lines.rowsCrossedBy(segments[index]);
    crossed[index] = rows;
    if (rows.x == rows.y) return 0;
    addAtomically(changes[rows.x], 1);
    // The prefix sum needs no change past the last row, and that entry is not cleared.
    if (rows.y < rowCount.get()) addAtomically(changes[rows.y], -1);
    return groupsFor(rows.y - rows.x, rowsPerRun);
  }
};

/// Turns a u into an `Intercept`, remembering the column from one to the next.
class InterceptEncoder {
 public:
  TRIMLAB_HOST_DEVICE explicit InterceptEncoder(const BandRange& columns) : columns_(columns) {}

  TRIMLAB_HOST_DEVICE Intercept operator()(double u) {
    if (!(u >= from_ && u < to_)) moveTo(u);
    return base_ + static_cast<Intercept>(glm::floor((u - from_) * scale_ + 0.5));
  }

 private:
  /// Outside the columns in view, only the order matters.
  TRIMLAB_HOST_DEVICE void moveTo(double u) {
    const int column = columns_.at(u);
    const bool before = column < columns_.first;
    const Band& band = columns_.bands[before ? columns_.first : column];
    from_ = before ? -1e300 : band.from;
    to_ = column + 1 < columns_.last ? columns_.bands[column + 1].from : 1e300;
    base_ = before ? 0 : static_cast<Intercept>(column - columns_.first) << interceptBits;
    scale_ = !before && band.to > band.from ? (1 << interceptBits) / band.width() : 0;
  }

  BandRange columns_;
  double from_ = 0;
  double to_ = 0;
  double scale_ = 0;
  Intercept base_ = 0;
};

/// Writes where one run of a segment crosses each scan line. Each row's cursor ends up at the row's end.
struct WriteIntercepts {
  ScanLines lines;
  DeviceSpan<const TrimSegment> segments;
  Extent segmentCount;
  int rowsPerRun;
  DeviceSpan<const glm::ivec2> crossed;
  DeviceSpan<const int> firstRuns;
  DeviceSpan<int> cursors;
  DeviceSpan<Intercept> unsorted;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, segmentCount.get(), [&](int segment) { return firstRuns[segment]; });
    const TrimSegment segment = segments[owner];
    int row = crossed[owner].x + (index - firstRuns[owner]) * rowsPerRun;
    const int end = glm::min(row + rowsPerRun, crossed[owner].y);
    const Box2 box = Box2::around(segment.from, segment.to);
    const double slope = (segment.to.x - segment.from.x) / (segment.to.y - segment.from.y);
    const BandRange strips = lines.bands.along(segment.placement, 1);
    InterceptEncoder encode(lines.bands.along(segment.placement, 0));
    while (row < end) {
      const int strip = partitionPoint(strips.first, strips.last, [&](int i) { return lines.firstRows[i + 1] <= row; });
      const int first = lines.firstRows[strip];
      const double spacing = strips.bands[strip].width() / (lines.firstRows[strip + 1] - first);
      const double rise = strips.bands[strip].from - segment.from.y + spacing / 2;
      for (const int stop = glm::min(end, lines.firstRows[strip + 1]); row < stop; ++row) {
        const double u = segment.from.x + (rise + (row - first) * spacing) * slope;
        unsorted[addAtomically(cursors[row], 1)] = encode(glm::clamp(u, box.min.x, box.max.x));
      }
    }
  }
};

/// Sorts one row into the table.
struct SortRows {
  DeviceSpan<const int> ends;
  DeviceSpan<Intercept> unsorted;
  DeviceSpan<glm::ivec2> rows;
  DeviceSpan<Intercept> intercepts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int first = index == 0 ? 0 : ends[index - 1];
    const int last = ends[index];
    sortInPlace(unsorted, first, last);
    for (int i = first; i < last; ++i) intercepts[i] = unsorted[i];
    rows[index] = {first, last};
  }
};

}  // namespace trimlab::techniques::table

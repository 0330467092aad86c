#include "techniques/slabs/partition.hpp"

namespace trimlab::techniques::slabs {
namespace {

/// The range of u that a curve covers within one slab.
struct Passage {
  double left;
  double right;
  int curve;
};

/// The distinct values strictly between 0 and 1 in order, and then 1.
std::vector<double> upperEnds(std::vector<double> values) {
  std::erase_if(values, [](double value) { return value <= 0 || value >= 1; });
  values.push_back(1);
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

int firstAbove(const std::vector<double>& ends, double value) {
  return value >= 1 ? sizeOf(ends) : partitionPoint(0, sizeOf(ends), [&](int i) { return ends[i] <= value; });
}

std::vector<SlabCell> cellsOf(const std::vector<Passage>& passages) {
  std::vector<double> sides;
  for (const Passage& passage : passages) sides.insert(sides.end(), {passage.left, passage.right});
  sides = upperEnds(std::move(sides));
  std::vector<SlabCell> cells(sides.size());
  for (const Passage& passage : passages) {
    const int first = firstAbove(sides, passage.left);
    if (first > 0) cells[first - 1].parity ^= true;
    for (int cell = first; cell < firstAbove(sides, passage.right); ++cell) cells[cell].curves.push_back(passage.curve);
  }
  for (int cell = sizeOf(cells) - 1; cell >= 0; --cell) {
    cells[cell].right = sides[cell];
    if (cell > 0) cells[cell - 1].parity ^= cells[cell].parity;
  }
  return cells;
}

}  // namespace

std::vector<Slab> buildSlabs(const std::vector<MonotoneLoop>& loops) {
  std::vector<const MonotoneCurve*> curves;
  std::vector<double> tops;
  for (const MonotoneLoop& loop : loops) {
    for (const MonotoneCurve& curve : loop) {
      curves.push_back(&curve);
      tops.push_back(curve.start().y);
    }
  }
  tops = upperEnds(std::move(tops));
  std::vector<std::vector<Passage>> passages(tops.size());
  for (int index = 0; index < sizeOf(curves); ++index) {
    const MonotoneCurve& curve = *curves[index];
    const Box2 box = curve.bounds();
    const auto uAt = [&](double v) { return snappedToFloat(curve.at(curve.parameterAt(1, v)).x); };
    double atBottom = uAt(box.min.y);
    for (int slab = firstAbove(tops, box.min.y); slab < firstAbove(tops, box.max.y); ++slab) {
      const double atTop = uAt(tops[slab]);
      passages[slab].push_back({std::min(atBottom, atTop), std::max(atBottom, atTop), index});
      atBottom = atTop;
    }
  }
  std::vector<Slab> slabs(tops.size());
  for (int slab = 0; slab < sizeOf(slabs); ++slab) slabs[slab] = {tops[slab], cellsOf(passages[slab])};
  return slabs;
}

}  // namespace trimlab::techniques::slabs

#include "cuda/look_table.hpp"

#include <atomic>
#include <utility>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

glm::uvec4 texelOf(const glm::dvec4& reals) { return glm::floatBitsToUint(glm::vec4(reals)); }

/// For each Bernstein polynomial of a degree, its coefficients in powers of s, where t = origin + step s.
std::vector<std::vector<double>> powersOfBernstein(int degree, double origin, double step) {
  std::vector<std::vector<double>> rows(degree + 1, std::vector<double>(degree + 1));
  rows[0][0] = 1;
  for (int raised = 1; raised <= degree; ++raised) {
    for (int i = raised; i >= 0; --i) {
      for (int power = raised; power >= 0; --power) {
        const auto termOf = [&](int row, int of) { return row < 0 || of < 0 ? 0 : rows[row][of]; };
        rows[i][power] = (1 - origin) * termOf(i, power) + origin * termOf(i - 1, power) +
                         step * (termOf(i - 1, power - 1) - termOf(i, power - 1));
      }
    }
  }
  return rows;
}

/// Whether the control points at one end of an axis are one point.
bool hasPoleAt(const Surface& bezier, int axis, int end) {
  Box3 side;
  for (int i = 0, row = end * (bezier.count(axis) - 1); i < bezier.count(1 - axis); ++i)
    side.add(glm::dvec3(axis == 0 ? bezier.point(row, i) : bezier.point(i, row)));
  return side.diagonal() <= 1e-9 * bezier.controlBounds().diagonal();
}

/// A part of a Bézier patch, as powers about one point of it.
struct PowerCell {
  /// In shares of the patch.
  glm::dvec2 origin;
  glm::dvec2 step;
  double size;
  glm::ivec2 counts;
  /// From the lowest powers up, and along u first.
  std::vector<glm::dvec4> terms;

  PowerCell(const Surface& bezier, const Box2& shares)
      : origin(shares.centre()), step(shares.size() / 2.0), counts(bezier.count(0), bezier.count(1)) {
    // A derivative vanishes at a pole, and keeps its digits only if the powers start from there.
    for (int axis = 0; axis < 2; ++axis) {
      if (shares.min[axis] == 0 && hasPoleAt(bezier, axis, 0)) origin[axis] = 0;
      if (shares.max[axis] == 1 && hasPoleAt(bezier, axis, 1)) origin[axis] = 1;
    }
    size = bezier.controlBounds().diagonal() + 1e-30;
    const glm::dvec3 centre = bezier.at(bezier.domain().min + origin * bezier.domain().size());
    for (const glm::dvec4& point : bezier.points)
      terms.push_back(glm::dvec4((glm::dvec3(point) - centre) / size, 1) * (point.w / bezier.points[0].w));
    for (int axis = 0; axis < 2; ++axis) expandAlong(axis);
  }

  void expandAlong(int axis) {
    const std::vector<std::vector<double>> powers = powersOfBernstein(counts[axis] - 1, origin[axis], step[axis]);
    const glm::ivec2 strides(1, counts.x);
    const std::vector<glm::dvec4> before = std::exchange(terms, std::vector(terms.size(), glm::dvec4(0)));
    for (int index = 0; index < sizeOf(terms); ++index) {
      const int power = index / strides[axis] % counts[axis];
      for (int i = 0; i < counts[axis]; ++i)
        terms[index] += powers[i][power] * before[index + (i - power) * strides[axis]];
    }
  }

  /// Without the highest powers, as far as those are too small for floats to notice.
  glm::ivec2 neededCounts() const {
    glm::ivec2 needed(2);
    for (int index = 0; index < sizeOf(terms); ++index) {
      if (glm::length(terms[index]) > 1e-11)
        needed = glm::max(needed, glm::ivec2(index % counts.x, index / counts.x) + 1);
    }
    return needed;
  }
};

/// In the layout that `cellAt` reads.
std::vector<glm::uvec4> packedSurface(const Surface& whole, const Box2& domain) {
  const Surface surface = whole.cut(domain);
  const std::vector<Surface> beziers = surface.bezierPatches();
  // Powers of a high degree would cancel each other over a whole patch.
  const glm::ivec2 parts = 1 + glm::ivec2(surface.knots[0].degree, surface.knots[1].degree) / 12;
  std::vector<glm::uvec4> texels(1);
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<double> breaks = surface.knots[axis].breaks();
    const int count = (sizeOf(breaks) - 1) * parts[axis];
    const auto startOf = [&](int cell) {
      if (cell == 0 || cell == count) return cell == 0 ? -1e30 : 1e30;
      const int span = cell / parts[axis];
      const double share = static_cast<double>(cell % parts[axis]) / parts[axis];
      return (between(breaks[span], breaks[span + 1], share) - domain.min[axis]) / domain.size()[axis];
    };
    texels[0][axis] = count;
    for (int cell = 0; cell < count; ++cell) texels.push_back(texelOf({startOf(cell), startOf(cell + 1), 0, 0}));
  }
  const glm::ivec2 counts(texels[0]);
  const int firstCell = sizeOf(texels);
  texels.resize(firstCell + 2 * counts.x * counts.y);
  for (int index = 0; index < counts.x * counts.y; ++index) {
    const glm::ivec2 place(index % counts.x, index / counts.x), span = place / parts;
    const Surface& bezier = beziers[span.y * (counts.x / parts.x) + span.x];
    const glm::dvec2 first(place % parts);
    const PowerCell cell(bezier, {first / glm::dvec2(parts), (first + 1.0) / glm::dvec2(parts)});
    const glm::dvec2 width = bezier.domain().size() / domain.size();
    const glm::ivec2 needed = cell.neededCounts();
    texels[firstCell + 2 * index] =
        texelOf({(bezier.domain().min - domain.min) / domain.size() + cell.origin * width, 1.0 / (cell.step * width)});
    texels[firstCell + 2 * index + 1] = {needed, texels.size(),
                                         glm::floatBitsToUint(static_cast<float>(1 / cell.size))};
    for (int term = needed.x * needed.y - 1; term >= 0; --term)
      texels.push_back(texelOf(cell.terms[term / needed.x * cell.counts.x + term % needed.x]));
  }
  return texels;
}

}  // namespace

void LookTable::addSurfaces(const Scene& scene) {
  const Model& model = scene.model();
  surfaces_.resize(model.faces.size());
  const std::vector<int> changed = tracker_.takeChanged(scene);
  forEachInParallel(sizeOf(changed), [&](int index) {
    const int face = changed[index];
    const CompiledFace& compiled = scene.compiled(face);
    const bool isCurved = !compiled.grid.patches.empty() && !hasFlatPatches(compiled);
    surfaces_[face] =
        isCurved ? packedSurface(model.faces[face].surface, compiled.grid.domain()) : std::vector<glm::uvec4>();
  });
  const int firstTransform = sizeOf(texels_);
  for (const Instance& instance : model.instances) {
    for (int column = 0; column < 3; ++column) texels_.push_back(texelOf(instance.modelFromPart[column]));
  }
  std::vector<int> starts;
  for (const std::vector<glm::uvec4>& surface : surfaces_) {
    starts.push_back(surface.empty() ? 0 : sizeOf(texels_));
    texels_.insert(texels_.end(), surface.begin(), surface.end());
  }
  for (int index = 0; index < sizeOf(scene.placements()); ++index) {
    texels_[index].y = starts[scene.placements()[index].face];
    texels_[index].z = firstTransform + 3 * scene.placements()[index].instance;
  }
}

void LookTable::update(const Scene& scene, const std::vector<float>& setbacks, bool hasSurfaces) {
  static std::atomic<std::uint64_t> lastSerial = 0;
  serial_ = ++lastSerial;
  hasSetbacks_ = !setbacks.empty();
  texels_.assign(hasSetbacks_ || hasSurfaces ? scene.placements().size() : 0, glm::uvec4(0));
  for (int index = 0; index < sizeOf(setbacks); ++index) texels_[index].x = glm::floatBitsToUint(setbacks[index]);
  if (hasSurfaces) addSurfaces(scene);
}

}  // namespace trimlab

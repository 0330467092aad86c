// A face that is drawn from a `SmallForm`. Nothing is stored of its triangles and lines: whoever needs them makes them.
#pragma once

#include "cuda/kernels/boundary.hpp"

namespace trimlab {

/// A form is drawn one sample at a time, so for a face that is more pixels across, vectors make up for a plan's cost.
constexpr float mostFormPixels = 160;
/// How many pixels aside the widest of a form's lines, a dark edge, can reach.
constexpr float formLineReach = 2;

struct PlacedForm {
  FormView form;
  CoverMap cover;
  /// From the form into eye space.
  glm::mat3 linear;
  glm::vec3 offset;
  /// Takes a normal of the form to the outward one in eye space, once `linear` has turned it.
  float normalScale;
  /// 1 if the outside is the side from which (u, v) runs anticlockwise, and otherwise -1.
  int outside;
  bool hidesBack;
  /// See `FaceView`.
  bool isFlat;
  bool isAffine;
  SilhouetteMark silhouetteMark;
  float leastDepth;
  /// All that its triangles and lines can touch.
  PixelRange pixels;
  std::uint32_t colour;
  int placement;

  TRIMLAB_HOST_DEVICE glm::vec3 positionOf(int vertex) const {
    return linear * glm::vec3(form.vertices[vertex].position) + offset;
  }
  TRIMLAB_HOST_DEVICE glm::vec3 normalOf(int vertex) const {
    return linear * glm::vec3(form.vertices[vertex].normal) * normalScale;
  }

  TRIMLAB_HOST_DEVICE glm::vec2 uvOf(int vertex) const { return form.vertices[vertex].uv; }

  /// Whether the face has a point of its domain, in the units of `FormVertex::uv`.
  TRIMLAB_HOST_DEVICE bool holds(glm::vec2 uv) const {
    if (cover.rows == nullptr) return true;
    // Lines along the border of the domain must not cut off what rounding has put on them.
    uv = glm::clamp(uv, 0.5F, FormVertex::domainSide - 0.5F);
    if (cover.isWholeAt(uv * (1 / FormVertex::domainSide))) return true;
    if (cover.isVoidAt(uv * (1 / FormVertex::domainSide))) return false;
    const int row = static_cast<int>(uv.y);
    bool isInside = false;
    for (int index = 0; index < form.lineCount; ++index) {
      const FormLine line = form.lines[index];
      if ((form.vertices[line.from].uv.y > row) == (form.vertices[line.to].uv.y > row)) continue;
      const glm::vec2 from = uvOf(line.from), way = uvOf(line.to) - from;
      if (from.x + (uv.y - from.y) * way.x / way.y > uv.x) isInside = !isInside;
    }
    return isInside;
  }

  /// Calls `visit(index, from, to)` for each boundary line that is not on the back of a solid, as the plan would have
  /// it. Most do not show, so `mayShow` is first asked about the positions of the ends.
  template <class MayShow, class Visit>
  TRIMLAB_HOST_DEVICE void forEachBoundaryLine(bool orthographic, const MayShow& mayShow, const Visit& visit) const {
    for (int index = 0; index < form.lineCount; ++index) {
      const FormLine line = form.lines[index];
      if (line.stroke == Stroke::hidden) continue;
      const glm::vec3 start = positionOf(line.from), end = positionOf(line.to);
      if (!mayShow(start, end)) continue;
      const int mark = line.stroke == Stroke::edge ? 1 : 0;
      const LineVertex from = lineVertex(start, normalOf(line.from), mark);
      const LineVertex to = lineVertex(end, normalOf(line.to), mark);
      if (hidesBack && isTurnedAway(from, isFlat, orthographic) && isTurnedAway(to, isFlat, orthographic)) continue;
      visit(index, outside > 0 ? from : to, outside > 0 ? to : from);
    }
  }

  /// Calls `visit(from, to)` for each line of its silhouettes, found by marching squares.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachSilhouette(bool orthographic, const Visit& visit) const {
    if (isFlat) return;
    // The face is small, so one line of sight does for all of it.
    const glm::vec3 sight = orthographic ? glm::vec3(0, 0, 1) : -glm::normalize(offset), sightInForm = sight * linear;
    const auto facingAt = [&](int vertex) { return glm::dot(glm::vec3(form.vertices[vertex].normal), sightInForm); };
    for (int cell = 0; cell < form.side.x * (form.side.y - 1); ++cell) {
      if (cell % form.side.x == form.side.x - 1) continue;
      const std::array<int, 5> corners{cell, cell + 1, cell + form.side.x + 1, cell + form.side.x, cell};
      bool hasEntry = false;
      Crossing entry{};
      for (int side = 0; side < 4; ++side) {
        const float a = facingAt(corners[side]), b = facingAt(corners[side + 1]);
        if ((a > 0) == (b > 0)) continue;
        const Crossing crossing = crossingOf(corners[side], corners[side + 1], a / (a - b), sight);
        if (hasEntry) visitSilhouette(entry, crossing, sight, visit);
        entry = crossing;
        hasEntry = !hasEntry;
      }
    }
  }

 private:
  struct Crossing {
    glm::vec3 position;
    /// It points away from the side that the surface bends to, and a little towards the eye.
    glm::vec3 normal;
  };

  TRIMLAB_HOST_DEVICE LineVertex lineVertex(const glm::vec3& position, const glm::vec3& normal, int mark) const {
    return {position, packNormal(normal, mark), colour, placement};
  }

  TRIMLAB_HOST_DEVICE Crossing crossingOf(int from, int to, float share, const glm::vec3& sight) const {
    const glm::vec3 start = positionOf(from), way = positionOf(to) - start;
    const glm::vec3 normal = normalOf(from), turn = normalOf(to) - normal;
    const glm::vec3 outwards = (normal + turn * share) * (glm::dot(turn, way) < 0 ? -1.0F : 1.0F);
    return {start + way * share, glm::normalize(outwards / (glm::length(outwards) + 1e-30F) + 0.1F * sight)};
  }

  template <class Visit>
  TRIMLAB_HOST_DEVICE void visitSilhouette(const Crossing& a, const Crossing& b, const glm::vec3& sight,
                                           const Visit& visit) const {
    const bool forwards = glm::dot(glm::cross(sight, b.position - a.position), a.normal) < 0;
    const LineVertex first{a.position, packNormalOf(silhouetteMark, a.normal), colour, placement};
    const LineVertex second{b.position, packNormalOf(silhouetteMark, b.normal), colour, placement};
    visit(forwards ? first : second, forwards ? second : first);
  }
};

}  // namespace trimlab

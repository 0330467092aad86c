// Takes lines and points into the picture.
#pragma once

#include "cuda/kernels/placed_form.hpp"
#include "cuda/raster/screen_line.hpp"

namespace trimlab::raster {

/// Pairs of vertices, and after them single ones.
struct LineSource {
  DeviceSpan<const LineVertex> vertices;
  DeviceSpan<const glm::ivec2> pairs;
  /// A rigid motion of the `vertices`, if they are not in eye space.
  glm::mat4 eyeFromVertex;
  bool isMoved;
  DeviceSpan<const LineVertex> points;
  /// Otherwise they are known to be in view.
  bool clipsPoints;
  /// Otherwise only those near a centre are drawn.
  bool drawsEveryPoint;
  bool showsNormals;

  TRIMLAB_HOST_DEVICE LineVertex inEye(int index) const {
    LineVertex vertex = vertices[index];
    if (!isMoved) return vertex;
    vertex.position = glm::mat3(eyeFromVertex) * vertex.position + glm::vec3(eyeFromVertex[3]);
    vertex.normal = packNormal(glm::mat3(eyeFromVertex) * unpackNormal(vertex.normal) * (0.99F / 127), 1);
    return vertex;
  }
};

struct LineMaker {
  const glsl::FrameRecord& frame;
  /// Whether `darkNearness` is going to be read.
  bool hasDarkLines;
  /// Each line has its face on its left, as those of a plan do.
  bool isOriented = true;

  TRIMLAB_HOST_DEVICE glm::vec2 placeOf(const glm::vec3& position) const {
    const Projection projection{frame};
    return projection.fromMiddle(position, projection.nearnessOf(position)) + frame.size / 2.0F;
  }
  TRIMLAB_HOST_DEVICE static bool isEdge(const LineVertex& vertex) { return markOf(vertex.normal) > 0; }
  TRIMLAB_HOST_DEVICE std::uint32_t packed(const glm::vec4& colour, const LineVertex& vertex) const {
    return glsl::packColour({glm::vec3(colour), glsl::FrameFunctions{frame}.opacityOf(vertex.colour)});
  }

  TRIMLAB_HOST_DEVICE bool setUpPoint(const LineVertex& point, const LineSource& source, ScreenLine& line) const {
    const Projection projection{frame};
    if (source.clipsPoints && projection.outcodeOf(point.position) != 0) return false;
    const glm::vec2 place = placeOf(point.position), nearness(projection.nearnessOf(point.position));
    if (!source.drawsEveryPoint && !glsl::FrameFunctions{frame}.isNearCentre(place)) return false;
    const glm::vec3 normal = glm::normalize(unpackNormal(point.normal) + 1e-3F);
    const glm::vec4 colour = source.showsNormals ? glsl::colourOfNormal(normal) : glsl::shade(point.colour, normal);
    line = {place,
            0,
            0,
            nearness,
            nearness,
            nearness.x,
            packed(isEdge(point) ? glsl::edgeColour() : colour, point),
            0,
            point.placement,
            ScreenLine::Kind::point,
            0,
            0};
    return true;
  }

  /// Returns whether anything is left.
  TRIMLAB_HOST_DEVICE bool clip(glm::vec3& a, glm::vec3& b) const {
    const Projection projection{frame};
    const int first = projection.outcodeOf(a), second = projection.outcodeOf(b);
    if ((first | second) == 0) return true;
    if (glm::max(first, second) == Projection::notFinite) return false;
    for (int plane = 0; plane < Projection::planes; ++plane) {
      const float sideA = projection.sideOf(plane, a), sideB = projection.sideOf(plane, b);
      if (sideA < 0 && sideB < 0) return false;
      if (sideA < 0 || sideB < 0) (sideA < 0 ? a : b) = a + (b - a) * (sideA / (sideA - sideB));
    }
    return true;
  }

  /// Both are in eye space. Returns whether the line is in view.
  TRIMLAB_HOST_DEVICE bool setUpLine(const LineVertex& from, const LineVertex& to, ScreenLine& line) const {
    std::array<glm::vec3, 2> ends{from.position, to.position};
    const std::array<glm::vec3, 2> normals{unpackNormal(from.normal) * (1.0F / 127),
                                           unpackNormal(to.normal) * (1.0F / 127)};
    if (!clip(ends[0], ends[1])) return false;
    const glm::vec2 a = placeOf(ends[0]), b = placeOf(ends[1]);
    line.major = glm::abs(b.y - a.y) > glm::abs(b.x - a.x) ? 1 : 0;
    const glm::vec2 start = line.major == 0 ? a : glm::vec2(a.y, a.x), stop = line.major == 0 ? b : glm::vec2(b.y, b.x);
    const bool isForwards = start.x <= stop.x;
    line.from = isForwards ? start : stop;
    line.length = glm::abs(stop.x - start.x);
    line.slope = line.length > 0 ? (stop.y - start.y) / (stop.x - start.x) : 0;
    line.kind = isEdge(from) && isEdge(to) ? ScreenLine::Kind::edge : ScreenLine::Kind::seam;
    line.placement = to.placement;
    line.ink = static_cast<std::uint8_t>(glsl::inkOf(markOf(to.normal), to.colour));

    const glm::vec3 along = to.position - from.position;
    const PulledEnd first = pull(ends[0], normals[0], along), second = pull(ends[1], normals[1], along);
    line.gapNearness = isForwards ? glm::vec2(first.gap, second.gap) : glm::vec2(second.gap, first.gap);
    line.darkNearness = isForwards ? glm::vec2(first.dark, second.dark) : glm::vec2(second.dark, first.dark);
    line.darkLimit = glm::max(first.darkLimit, second.darkLimit);
    line.normal = packNormal((normals[0] * first.side + normals[1] * second.side) * 0.5F, 0);
    if (line.normal == 0) line.normal = packNormal(glm::vec3(0, 0, 1), 0);
    line.colour = (to.colour & 0xFFFFFF) | glsl::unormByteOf(glsl::FrameFunctions{frame}.opacityOf(to.colour)) << 24;
    return true;
  }

  /// See `ScreenLine` for its nearnesses.
  struct PulledEnd {
    float gap;
    float dark;
    float darkLimit;
    /// The sign that turns its normal to the viewer.
    float side;
  };

  TRIMLAB_HOST_DEVICE PulledEnd pull(const glm::vec3& end, const glm::vec3& normal, const glm::vec3& along) const {
    glsl::FrameFunctions functions{frame};
    const glm::vec3 toEye = glm::normalize(functions.towardsEye(end));
    const float facing = glm::dot(normal, toEye);
    const auto pulledBy = [&](float distance) { return Projection{frame}.nearnessOf(end + toEye * distance); };
    PulledEnd pulled{pulledBy(functions.pullOfLine(end, facing, false)), 0, 0, facing < 0 ? -1.0F : 1.0F};
    if (!hasDarkLines) return pulled;
    const glm::vec2 pulls =
        isOriented ? functions.pullOfEdge(end, normal, along) : glm::vec2(functions.pullOfLine(end, facing, true));
    pulled.dark = pulledBy(pulls.x);
    pulled.darkLimit = pulledBy(pulls.y);
    return pulled;
  }
};

/// Sets up one line or point, and counts its bins.
struct SetUpLines {
  glsl::FrameRecord frame;
  BlockGrid grid;
  LineSource source;
  bool hasDarkLines;
  DeviceSpan<ScreenLine> lines;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const LineMaker maker{frame, hasDarkLines, !source.isMoved};
    ScreenLine& line = lines[index];
    const bool isDrawn =
        index < source.pairs.size
            ? maker.setUpLine(source.inEye(source.pairs[index].x), source.inEye(source.pairs[index].y), line)
            : maker.setUpPoint(source.points[index - source.pairs.size], source, line);
    return isDrawn ? grid.binsUnder(line.boundsWithin(grid.picture())) : 0;
  }
};

/// Calls `visit(line)` for each boundary line of a form that `mayShow`; see `PlacedForm::forEachBoundaryLine`.
template <class MayShow, class Visit>
TRIMLAB_HOST_DEVICE void forEachScreenLine(const LineMaker& maker, const PlacedForm& form, const MayShow& mayShow,
                                           const Visit& visit) {
  form.forEachBoundaryLine(!Projection{maker.frame}.isPerspective(), mayShow,
                           [&](int /*index*/, const LineVertex& from, const LineVertex& to) {
                             ScreenLine line{};
                             if (maker.setUpLine(from, to, line)) visit(line);
                           });
}

}  // namespace trimlab::raster

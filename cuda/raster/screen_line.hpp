// Lines of one pixel's width, and points: the boundaries that close gaps, dark edges with no smoothing, and the faces
// that are smaller than the tolerance.
#pragma once

#include "cuda/raster/bins.hpp"
#include "cuda/raster/mesh.hpp"
#include "cuda/raster/projection.hpp"

namespace trimlab::raster {

/// Its axes are swapped if need be, so that it runs mostly towards +x. It then takes one pixel of each column.
struct ScreenLine {
  enum class Kind : std::uint8_t { seam, edge, point };

  glm::vec2 from;
  float length;
  float slope;
  /// Those of its start and of its end, where it closes gaps and where it is dark; see `pullOfLine`.
  glm::vec2 gapNearness;
  glm::vec2 darkNearness;
  /// Lit, with its face's opacity.
  std::uint32_t colour;
  int placement;
  Kind kind;
  /// The picture's axis that serves as x.
  std::uint8_t major;

  /// A box that holds its pixels among `pixels`, for samples up to half a pixel off the centres.
  TRIMLAB_HOST_DEVICE PixelRange boundsWithin(const PixelRange& pixels) const {
    const PixelRange own = swapped(pixels);
    const int first = glm::max(floorOf(from.x - 0.5F), own.first.x);
    const int last = glm::min(floorOf(from.x + length + 0.5F), own.last.x);
    const float a = heightAt(static_cast<float>(first) - from.x), b = heightAt(static_cast<float>(last + 1) - from.x);
    return swapped({{first, glm::max(floorOf(glm::min(a, b) - 0.5F), own.first.y)},
                    {last, glm::min(floorOf(glm::max(a, b) + 0.5F), own.last.y)}});
  }

  /// Calls `visit(pixel, nearness)` for its pixels among `pixels`, whose samples lie `shift` pixels off the centres.
  /// As in OpenGL, those are the pixels whose diamonds it meets.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachPixel(const PixelRange& pixels, const glm::vec2& shift, const glm::vec2& nearness,
                                        const Visit& visit) const {
    const PixelRange own = swapped(pixels);
    const glm::vec2 aside = major == 0 ? shift : glm::vec2(shift.y, shift.x);
    const glm::vec2 start = from - aside, end = start + glm::vec2(length, length * slope);
    const int first = glm::max(floorOf(takesItsPixel(start) ? start.x : start.x + 0.5F), own.first.x);
    const int last = glm::min(floorOf(takesItsPixel(end) ? end.x : end.x - 0.5F), own.last.x);
    const float rate = (nearness.y - nearness.x) / glm::max(length, 1e-3F);
    for (int column = first; column <= last; ++column) {
      const float along = glm::clamp(static_cast<float>(column) + 0.5F - start.x, 0.0F, length);
      const int row = floorOf(start.y + along * slope);
      if (row < own.first.y || row > own.last.y) continue;
      visit(major == 0 ? glm::ivec2(column, row) : glm::ivec2(row, column), nearness.x + rate * along);
    }
  }

 private:
  TRIMLAB_HOST_DEVICE PixelRange swapped(const PixelRange& range) const {
    return major == 0 ? range : PixelRange{{range.first.y, range.first.x}, {range.last.y, range.last.x}};
  }
  TRIMLAB_HOST_DEVICE float heightAt(float along) const { return from.y + glm::clamp(along, 0.0F, length) * slope; }
  TRIMLAB_HOST_DEVICE bool takesItsPixel(const glm::vec2& end) const {
    const glm::vec2 offset = glm::abs(end - glm::floor(end) - 0.5F);
    return kind == Kind::point || offset.x + offset.y < 0.5F;
  }
};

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
};

/// Takes one line or point into the picture, and counts its bins.
struct SetUpLines {
  glsl::FrameRecord frame;
  BlockGrid grid;
  LineSource source;
  /// Whether `darkNearness` is going to be read.
  bool hasDarkLines;
  DeviceSpan<ScreenLine> lines;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    ScreenLine& line = lines[index];
    const bool isDrawn = index < source.pairs.size ? setUpLine(source.pairs[index], line)
                                                   : setUpPoint(source.points[index - source.pairs.size], line);
    return isDrawn ? grid.binsUnder(line.boundsWithin(grid.picture())) : 0;
  }

  TRIMLAB_HOST_DEVICE glm::vec2 placeOf(const glm::vec3& position) const {
    const Projection projection{frame};
    return projection.fromMiddle(position, projection.nearnessOf(position)) + frame.size / 2.0F;
  }
  TRIMLAB_HOST_DEVICE static bool isEdge(const LineVertex& vertex) {
    return static_cast<std::int8_t>(vertex.normal >> 24) > 0;
  }
  TRIMLAB_HOST_DEVICE std::uint32_t packed(const glm::vec4& colour, const LineVertex& vertex) const {
    return glsl::packColour({glm::vec3(colour), glsl::FrameFunctions{frame}.opacityOf(vertex.colour)});
  }

  TRIMLAB_HOST_DEVICE bool setUpPoint(const LineVertex& point, ScreenLine& line) const {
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
            packed(isEdge(point) ? glsl::edgeColour() : colour, point),
            point.placement,
            ScreenLine::Kind::point,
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

  TRIMLAB_HOST_DEVICE bool setUpLine(const glm::ivec2& pair, ScreenLine& line) const {
    const LineVertex &from = source.vertices[pair.x], &to = source.vertices[pair.y];
    std::array<glm::vec3, 2> ends{from.position, to.position};
    std::array<glm::vec3, 2> normals{unpackNormal(from.normal) * (1.0F / 127), unpackNormal(to.normal) * (1.0F / 127)};
    for (int end = 0; end < 2 && source.isMoved; ++end) {
      ends[end] = glm::mat3(source.eyeFromVertex) * ends[end] + glm::vec3(source.eyeFromVertex[3]);
      normals[end] = glm::mat3(source.eyeFromVertex) * normals[end];
    }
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

    const glm::vec3 first = pull(ends[0], normals[0]), second = pull(ends[1], normals[1]);
    line.gapNearness = isForwards ? glm::vec2(first.x, second.x) : glm::vec2(second.x, first.x);
    line.darkNearness = isForwards ? glm::vec2(first.y, second.y) : glm::vec2(second.y, first.y);
    const glm::vec3 normal = glm::normalize(normals[0] * first.z + normals[1] * second.z + 1e-6F);
    line.colour = packed(glsl::shade(to.colour, normal), to);
    return true;
  }

  /// An end's two nearnesses, and the sign that turns its normal to the viewer.
  TRIMLAB_HOST_DEVICE glm::vec3 pull(const glm::vec3& end, const glm::vec3& normal) const {
    glsl::FrameFunctions functions{frame};
    const glm::vec3 toEye = glm::normalize(functions.towardsEye(end));
    const float facing = glm::dot(normal, toEye);
    const auto nearnessIf = [&](bool isDark) {
      return Projection{frame}.nearnessOf(end + toEye * functions.pullOfLine(end, facing, isDark));
    };
    return {nearnessIf(false), hasDarkLines ? nearnessIf(true) : 0, facing < 0 ? -1 : 1};
  }
};

}  // namespace trimlab::raster

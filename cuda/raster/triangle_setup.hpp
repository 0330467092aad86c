// Takes a mesh's triangles into the picture: projects, clips, drops those that hold no sample, and bins the rest.
#pragma once

#include "cuda/raster/mesh.hpp"
#include "cuda/raster/screen_triangle.hpp"

namespace trimlab::raster {

struct ProjectVertices {
  glsl::FrameRecord frame;
  KernelMesh mesh;
  DeviceSpan<ScreenVertex> projected;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Projection projection{frame};
    const glm::vec3 position = mesh.positionOf(index);
    const int outcode = projection.outcodeOf(position);
    projected[index] = outcode == 0 ? ScreenVertex::of(projection, position) : ScreenVertex{.outcode = outcode};
  }
};

/// A triangle, or one of those that clipping leaves of it.
struct TrianglePiece {
  std::array<ScreenVertex, 3> vertices;
  /// For each vertex, the weights of the whole triangle's corners.
  glm::mat3 weights;
  bool isClipped;

  TRIMLAB_HOST_DEVICE std::array<glm::ivec2, 3> corners() const {
    return {vertices[0].place, vertices[1].place, vertices[2].place};
  }
};

/// Sutherland and Hodgman's clipping of one triangle.
class ClippedPolygon {
 public:
  TRIMLAB_OUTLINED ClippedPolygon(const Projection& projection, const std::array<glm::vec3, 3>& positions) {
    for (int corner = 0; corner < 3; ++corner) corners_[corner] = {positions[corner], glm::mat3(1)[corner]};
    for (int plane = 0; plane < Projection::planes; ++plane) clip(projection, plane);
  }

  TRIMLAB_HOST_DEVICE int pieceCount() const { return count_ - 2; }
  TRIMLAB_OUTLINED TrianglePiece piece(const Projection& projection, int index) const {
    TrianglePiece piece{.isClipped = true};
    for (int vertex = 0; vertex < 3; ++vertex) {
      const Corner& corner = corners_[vertex == 0 ? 0 : index + vertex];
      piece.vertices[vertex] = ScreenVertex::of(projection, corner.position);
      piece.weights[vertex] = corner.weights;
    }
    return piece;
  }

 private:
  struct Corner {
    glm::vec3 position;
    glm::vec3 weights;
  };
  static constexpr int mostCorners = 3 + Projection::planes;

  TRIMLAB_HOST_DEVICE void clip(const Projection& projection, int plane) {
    const std::array<Corner, mostCorners> before = corners_;
    const int count = count_;
    count_ = 0;
    for (int index = 0; index < count; ++index) {
      const Corner &from = before[index], &to = before[index + 1 < count ? index + 1 : 0];
      const float fromSide = projection.sideOf(plane, from.position), toSide = projection.sideOf(plane, to.position);
      if (fromSide >= 0) add(from);
      // Always from the end that is kept, so that the triangle across this side gets the very same point.
      if (fromSide >= 0 && toSide < 0) add(blendOf(from, to, fromSide / (fromSide - toSide)));
      if (fromSide < 0 && toSide >= 0) add(blendOf(to, from, toSide / (toSide - fromSide)));
    }
  }
  TRIMLAB_HOST_DEVICE static Corner blendOf(const Corner& a, const Corner& b, float share) {
    return {a.position + (b.position - a.position) * share, a.weights + (b.weights - a.weights) * share};
  }
  TRIMLAB_HOST_DEVICE void add(const Corner& corner) {
    if (count_ < mostCorners) corners_[count_++] = corner;
  }

  std::array<Corner, mostCorners> corners_{};
  int count_ = 3;
};

struct ProjectedMesh {
  glsl::FrameRecord frame;
  BlockGrid grid;
  KernelMesh mesh;
  DeviceSpan<const ScreenVertex> projected;
  /// See `pixelsUnder`.
  int sampleSpread;

  /// Calls `visit(piece, pixels)` for each piece of a triangle that may hold a sample.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachPiece(int triangle, const Visit& visit) const {
    const glm::ivec3 corners = mesh.triangles[triangle];
    const ScreenVertex a = projected[corners.x], b = projected[corners.y], c = projected[corners.z];
    const auto offer = [&](const TrianglePiece& piece) {
      const PixelRange pixels = overlapOf(pixelsUnder(piece.corners(), sampleSpread), grid.picture());
      if (!isEmpty(pixels) && areaOf(piece.corners()) != 0) visit(piece, pixels);
    };
    if ((a.outcode | b.outcode | c.outcode) == 0) return offer({{a, b, c}, glm::mat3(1), false});
    const int highest = glm::max(glm::max(a.outcode, b.outcode), c.outcode);
    if ((a.outcode & b.outcode & c.outcode) != 0 || highest == Projection::notFinite) return;
    const ClippedPolygon polygon({frame},
                                 {mesh.positionOf(corners.x), mesh.positionOf(corners.y), mesh.positionOf(corners.z)});
    for (int index = 0; index < polygon.pieceCount(); ++index) offer(polygon.piece({frame}, index));
  }
};

/// Counts a triangle's pieces as `vertices`, and their entries in the bins as `elements`.
struct CountTrianglePieces {
  ProjectedMesh source;

  TRIMLAB_HOST_DEVICE MeshCounts operator()(int index) const {
    MeshCounts counts{};
    source.forEachPiece(index, [&](const TrianglePiece& /*piece*/, const PixelRange& pixels) {
      ++counts.vertices;
      counts.elements += source.grid.binsUnder(pixels);
    });
    return counts;
  }
};

struct WriteScreenTriangles {
  ProjectedMesh source;
  DeviceSpan<const TileRecord> tiles;
  /// Empty if no face stands back.
  glsl::LookBuffer placementLooks;
  bool hasTrimTest;
  DeviceSpan<const MeshCounts> offsets;
  DeviceSpan<ScreenTriangle> triangles;
  /// Those that need no trim test are drawn first, and spare the others many.
  BinLists completeLists;
  BinLists trimmedLists;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    MeshCounts next = offsets[index];
    if (next.vertices == offsets[index + 1].vertices) return;
    const bool isTested = hasTrimTest && index >= source.mesh.triangles.size - source.mesh.trimmedCount;
    const Looks looks = looksOf(source.mesh.triangles[index]);
    const int list = completeLists.listFor(index, source.mesh.triangles.size);
    source.forEachPiece(index, [&](const TrianglePiece& piece, const PixelRange& pixels) {
      ScreenTriangle& triangle = triangles[next.vertices];
      write(piece, looks, triangle);
      triangle.needsTest = isTested;
      (isTested ? trimmedLists : completeLists)
          .add(source.grid, list, next.vertices, next.elements, pixels,
               [&](const PixelRange& part) { return touches(triangle, part); });
      ++next.vertices;
      next.elements += source.grid.binsUnder(pixels);
    });
  }

  /// What a triangle has beside its place. Each column is one corner.
  struct Looks {
    glm::mat3 normals;
    glm::mat3x2 locals;
    int tile;
    int placement;
    std::uint32_t colour;
  };

  TRIMLAB_HOST_DEVICE static glm::vec3 unitOf(const glm::vec3& normal) {
    // Its square could leave a float's range.
    const glm::vec3 scaled = normal * (1 / (glm::abs(normal.x) + glm::abs(normal.y) + glm::abs(normal.z) + 1e-36F));
    return scaled * (1 / glm::sqrt(glm::max(glm::dot(scaled, scaled), 1e-6F)));
  }

  TRIMLAB_HOST_DEVICE Looks looksOf(const glm::ivec3& corners) const {
    const KernelMesh& mesh = source.mesh;
    Looks looks{glm::mat3(0), glm::mat3x2(0), ScreenTriangle::noTile};
    if (!mesh.hasTiles()) {
      for (int corner = 0; corner < 3; ++corner)
        looks.normals[corner] =
            glm::mat3(mesh.eyeFromVertex) * unpackNormal(mesh.vertices[corners[corner]].normal) * (1.0F / 127);
      looks.placement = mesh.vertices[corners.z].placement;
      looks.colour = mesh.vertices[corners.z].colour;
      return looks;
    }
    const TileRecord& tile = tiles[mesh.tileVertices[corners.x].tile];
    const glm::vec2 step = 1.0F / glm::vec2(tile.levels);
    for (int corner = 0; corner < 3; ++corner) {
      const GridVertex& vertex = mesh.tileVertices[corners[corner]];
      looks.normals[corner] = unitOf(vertex.normal);
      looks.locals[corner] = glm::vec2(glsl::unpackHalves(vertex.steps)) * step;
    }
    looks.tile = tile.index;
    looks.placement = tile.placement;
    looks.colour = tile.colour;
    return looks;
  }

  TRIMLAB_HOST_DEVICE void write(const TrianglePiece& piece, const Looks& looks, ScreenTriangle& triangle) const {
    const Projection projection{source.frame};
    const std::int64_t area = areaOf(piece.corners());
    const std::array<glm::ivec2, 3> corners = piece.corners();
    const float scale = subpixels / static_cast<float>(area);
    const glm::vec2 second = glm::vec2(corners[1] - corners[0]) * scale,
                    third = glm::vec2(corners[2] - corners[0]) * scale;
    const auto rampOf = [&](const glm::vec3& values) {
      const float toSecond = values.y - values.x, toThird = values.z - values.x;
      return Ramp{values.x, toSecond * third.y - toThird * second.y, toThird * second.x - toSecond * third.x};
    };
    glm::vec3 nearness(piece.vertices[0].nearness, piece.vertices[1].nearness, piece.vertices[2].nearness);
    if (placementLooks.size > 0) nearness = setBack(nearness, rampOf(nearness), looks.placement);
    const float nearest = glm::max(glm::max(nearness.x, nearness.y), nearness.z);
    const glm::vec3 inverseW = projection.isPerspective() ? nearness : glm::vec3(1);
    const glm::mat3 normals = piece.isClipped ? looks.normals * piece.weights : looks.normals;
    const glm::mat3x2 locals = piece.isClipped ? looks.locals * piece.weights : looks.locals;
    const float side = area > 0 ? 1 : -1;

    triangle.corners = {corners[0], area > 0 ? corners[1] : corners[2], area > 0 ? corners[2] : corners[1]};
    triangle.nearness = rampOf(nearness);
    triangle.nearest = nearest;
    triangle.tile = looks.tile;
    triangle.placement = looks.placement;
    triangle.colour = looks.colour;
    triangle.evenColour = evenColourOf(looks, side);
    for (int axis = 0; axis < 2; ++axis)
      triangle.local[axis] = rampOf(glm::vec3(locals[0][axis], locals[1][axis], locals[2][axis]) * inverseW);
    // Only a normal's direction counts, and this keeps its length near 1.
    const glm::vec3 weights = inverseW * (side / projection.inverseW(nearest));
    for (int axis = 0; axis < 3; ++axis)
      triangle.normal[axis] = rampOf(glm::vec3(normals[0][axis], normals[1][axis], normals[2][axis]) * weights);
  }

  /// The corners' nearnesses, after the face has stood back from those that it is tied with. In perspective they keep
  /// their ratios, so nothing else that is interpolated changes.
  TRIMLAB_HOST_DEVICE glm::vec3 setBack(const glm::vec3& nearness, const Ramp& ramp, int placement) const {
    const float setback = glsl::lookOf(placementLooks, placement).setback;
    const Projection projection{source.frame};
    const float depth = projection.depthOf((nearness.x + nearness.y + nearness.z) / 3);
    const float slope =
        glm::length(glm::vec2(ramp.alongX, ramp.alongY)) * (projection.isPerspective() ? depth * depth : 1);
    const float deeper = glsl::FrameFunctions{source.frame}.setbackAt(setback, depth, slope);
    return projection.isPerspective() ? nearness * (depth / (depth + deeper)) : nearness - deeper;
  }

  /// Most pixels of a machined part show flat faces, and need no lighting of their own.
  TRIMLAB_HOST_DEVICE static std::uint32_t evenColourOf(const Looks& looks, float side) {
    const glm::vec3 toSecond = looks.normals[1] - looks.normals[0], toThird = looks.normals[2] - looks.normals[0];
    if (!(glm::dot(toSecond, toSecond) + glm::dot(toThird, toThird) < 1e-8F)) return 0;
    return glsl::packColour(glsl::shade(looks.colour, side * unitOf(looks.normals[0])));
  }

  TRIMLAB_HOST_DEVICE bool touches(const ScreenTriangle& triangle, const PixelRange& pixels) const {
    const int margin = source.sampleSpread > 0 ? 1 : 0;
    for (int side = 0; side < 3; ++side) {
      if (triangle.side(side, centreOf(pixels.first - margin)).greatest(pixels.last - pixels.first + 2 * margin) < 0)
        return false;
    }
    return true;
  }
};

}  // namespace trimlab::raster

// A `sdk::Surface` as a surface technique.
#include <fmt/core.h>

#include "api/plugins/declaration.hpp"
#include "core/support/parallel.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab {
namespace {

class SurfaceOfFace final : public sdk::FaceSurface {
 public:
  SurfaceOfFace(const Scene& scene, int face)
      : face_(face), revision_(scene.revisionOf(face)), surface_(scene.model().faces[face].surface) {}

  int face() const override { return face_; }
  std::uint64_t revision() const override { return revision_; }
  int degree(int axis) const override { return surface_.knots.at(axis).degree; }
  const std::vector<double>& knots(int axis) const override { return surface_.knots.at(axis).values; }

  SpacePoint point(int i, int j) const override {
    if (i < 0 || i >= surface_.count(0) || j < 0 || j >= surface_.count(1))
      throw std::out_of_range(fmt::format("there is no control point ({}, {})", i, j));
    const glm::dvec4& point = surface_.points[j * surface_.count(0) + i];
    return {point.x, point.y, point.z, point.w};
  }

  sdk::Vertex at(const sdk::Pair& uv) const override {
    const SurfaceView view = surface_.view();
    const SurfacePoint point = view.evaluate({uv[0], uv[1]});
    const glm::dvec3 normal = view.normal({uv[0], uv[1]}, point);
    return {uv, {point.position.x, point.position.y, point.position.z}, {normal.x, normal.y, normal.z}};
  }

 private:
  int face_;
  Revision revision_;
  const Surface& surface_;
};

/// A vertex in eye space, as `shaders/tile_mesh.vert` reads it.
struct TileVertex {
  glm::vec3 position;
  glm::vec3 normal;
  glm::vec2 local;
  int tile;
};

struct TileMesh {
  std::vector<TileVertex> vertices;
  std::vector<glm::ivec3> triangles;
};

/// Throws an Error that says what is wrong with the mesh.
TileMesh meshInEye(const sdk::Mesh& given, const Frame& frame, const TileExtent& tile, int index) {
  const Model& model = frame.scene.model();
  const Pose pose =
      Pose::of(model.instances[frame.scene.placements()[tile.placement].instance].modelFromPart).seenIn(frame.view);
  TileMesh mesh;
  for (const sdk::Vertex& vertex : given.vertices) {
    const glm::dvec2 uv(vertex.uv[0], vertex.uv[1]);
    const glm::dvec3 position(vertex.position[0], vertex.position[1], vertex.position[2]);
    glm::dvec3 normal(vertex.normal[0], vertex.normal[1], vertex.normal[2]);
    if (!std::isfinite(glm::length(position) + glm::length(normal)))
      throw Error(fmt::format("vertex {} is not finite", mesh.vertices.size()));
    if (!tile.uv.grown(0.01 * tile.uv.size()).contains(uv))
      throw Error(fmt::format("the (u, v) of vertex {} is outside the tile's box", mesh.vertices.size()));
    if (normal == glm::dvec3(0)) normal = model.faces[tile.face].surface.normal(uv);
    // A mirror changes the side from which the triangles run anticlockwise.
    normal = pose.linear * normal * static_cast<double>(pose.handedness);
    mesh.vertices.push_back(
        {pose(position), normal / (glm::length(normal) + 1e-300), (uv - tile.uv.min) / tile.uv.size(), index});
  }
  for (auto [a, b, c] : given.triangles) {
    if (std::min({a, b, c}) < 0 || std::max({a, b, c}) >= sizeOf(mesh.vertices))
      throw Error(fmt::format("triangle {} names a vertex that is not among its {}", mesh.triangles.size(),
                              mesh.vertices.size()));
    const glm::dvec2 corner = mesh.vertices[a].local;
    if (cross2(glm::dvec2(mesh.vertices[b].local) - corner, glm::dvec2(mesh.vertices[c].local) - corner) < 0)
      std::swap(b, c);
    mesh.triangles.emplace_back(a, b, c);
  }
  return mesh;
}

class SurfaceAdapter final : public TiledSurface {
 public:
  SurfaceAdapter(const sdk::Surface& surface, const Device& device, const Settings& settings)
      : TiledSurface(device, {"tile_mesh.vert"}, {.products = {.tileExtents = true}}),
        surface_(surface),
        options_(valuesOf(surface.options, settings)) {
    vertexArray_.addFloats(0, 3, offsetof(TileVertex, position));
    vertexArray_.addFloats(0, 3, offsetof(TileVertex, normal));
    vertexArray_.addFloats(0, 2, offsetof(TileVertex, local));
    vertexArray_.addIntegers(0, 1, offsetof(TileVertex, tile));
  }

 private:
  TileMesh meshOf(const Frame& frame, int index) const {
    const TileExtent& tile = tiles_[index];
    const SurfaceOfFace face(frame.scene, tile.face);
    const sdk::Tile input{face,
                          options_,
                          {{tile.uv.min.x, tile.uv.min.y}, {tile.uv.max.x, tile.uv.max.y}},
                          {tile.levels.x, tile.levels.y},
                          frame.settings.tolerancePixels,
                          tile.pixelsPerUnit};
    return callGuarded([&] { return meshInEye(surface_.triangulate(input), frame, tile, index); },
                       [&] { return fmt::format("surface {} failed on face {}", surface_.name, tile.face); });
  }

  void build(const Frame& frame) override {
    plan().readTiles(0, tiles_);
    std::vector<TileMesh> meshes(tiles_.size());
    forEachInParallel(sizeOf(meshes), [&](int tile) { meshes[tile] = meshOf(frame, tile); });
    TileMesh all;
    completeTriangles_ = 0;
    for (int tile = 0; tile < sizeOf(meshes); ++tile) {
      for (const glm::ivec3& triangle : meshes[tile].triangles)
        all.triangles.push_back(triangle + sizeOf(all.vertices));
      all.vertices.insert(all.vertices.end(), meshes[tile].vertices.begin(), meshes[tile].vertices.end());
      if (tile < plan().completeTileCount()) completeTriangles_ = sizeOf(all.triangles);
    }
    vertices_.assign<TileVertex>(all.vertices);
    indices_.assign<glm::ivec3>(all.triangles);
    triangles_ = sizeOf(all.triangles);
  }

  void drawTiles(bool trimmed) override {
    const int first = trimmed ? completeTriangles_ : 0;
    const int last = trimmed ? triangles_ : completeTriangles_;
    vertexArray_.bind(0, vertices_, sizeof(TileVertex), &indices_);
    glDrawElements(GL_TRIANGLES, 3 * (last - first), GL_UNSIGNED_INT, bufferOffset(first * sizeof(glm::ivec3)));
  }

  std::int64_t triangleCount() const override { return triangles_; }
  std::size_t allocatedBytes() const override { return vertices_.bytes() + indices_.bytes(); }

  sdk::Surface surface_;
  sdk::Options options_;
  std::vector<TileExtent> tiles_;
  int completeTriangles_ = 0;
  int triangles_ = 0;
  Buffer vertices_;
  Buffer indices_;
  VertexArray vertexArray_;
};

}  // namespace

void sdk::add(const Surface& surface) {
  requirePlainName(surface.name, "surface technique");
  if (!surface.triangulate)
    throw UsageError("the surface technique '" + surface.name + "' needs a triangulate function");
  registry().add(SurfaceEntry{.name = surface.name,
                              .help = surface.help,
                              .options = settingsFor(surface.name, surface.options),
                              .make =
                                  [surface](const Device& device, const Settings& settings) {
                                    return std::make_unique<SurfaceAdapter>(surface, device, settings);
                                  },
                              .plugin = pluginBeingLoaded()});
}

}  // namespace trimlab

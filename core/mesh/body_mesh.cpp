#include "core/mesh/body_mesh.hpp"

#include "core/mesh/edge_points.hpp"
#include "core/mesh/face_mesh.hpp"
#include "core/mesh/mend.hpp"
#include "core/scene/measures.hpp"
#include "core/support/disjoint_sets.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// A face's loops as segments, and for each of those its edge and its place there.
struct FaceBoundary {
  std::vector<std::vector<BoundarySegment>> loops;
  std::vector<glm::ivec2> sources;
};

class BodyMesher {
 public:
  BodyMesher(const Scene& scene, const Model& model, const Topology& topology, double deflection)
      : scene_(scene),
        model_(model),
        topology_(topology),
        deflection_(deflection),
        edges_(topology.edges.size()),
        firstVertices_(topology.edges.size()),
        faces_(topology.faces.size()) {}

  BodyMesh run() {
    constexpr int mostRounds = 8;
    mesh_.positions = topology_.vertices;
    forEachInParallel(sizeOf(edges_),
                      [&](int edge) { edges_[edge] = DividedEdge(model_, topology_, edge, deflection_); });
    for (int edge = 0; edge < sizeOf(edges_); ++edge) addVerticesOf(edge);
    // Where the chords of a face clash, they are halved, and the faces on both sides are filled again.
    std::vector<int> waiting(faces_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (int round = 0; !waiting.empty(); ++round) {
      std::vector<FaceBoundary> boundaries(waiting.size());
      forEachInParallel(sizeOf(waiting), [&](int i) {
        const int id = topology_.faces[waiting[i]].face;
        boundaries[i] = boundaryOf(topology_.faces[waiting[i]]);
        faces_[waiting[i]] = triangulateFace(model_.faces[id], scene_.compiled(id), boundaries[i].loops, deflection_,
                                             round < mostRounds);
      });
      if (round == mostRounds) break;
      const std::size_t vertices = mesh_.positions.size();
      waiting = halveClashes(waiting, boundaries);
      if (mesh_.positions.size() == vertices) round = mostRounds - 1;
    }
    gatherFaces();
    return std::move(mesh_);
  }

 private:
  void addVerticesOf(int edge) {
    firstVertices_[edge] = sizeOf(mesh_.positions) - 1;
    for (int point = 1; point < edges_[edge].segmentCount(); ++point)
      mesh_.positions.push_back(edges_[edge].position(point));
  }

  FaceBoundary boundaryOf(const FaceSides& face) const {
    FaceBoundary boundary;
    for (const std::vector<int>& sides : face.loops) {
      std::vector<BoundarySegment>& loop = boundary.loops.emplace_back();
      for (const int index : sides) {
        const EdgeSide& side = topology_.sides[index];
        if (side.edge == EdgeSide::point) {
          addPole(side, loop);
          boundary.sources.resize(boundary.sources.size() + poleSteps(side), {EdgeSide::point, 0});
          continue;
        }
        const DividedEdge& edge = edges_[side.edge];
        const std::vector<int>& all = topology_.edges[side.edge].sides;
        const int own = static_cast<int>(std::ranges::find(all, index) - all.begin());
        for (int step = 0; step < edge.segmentCount(); ++step) {
          const int point = side.forward ? step : edge.segmentCount() - step,
                    segment = side.forward ? point : point - 1;
          loop.push_back({edge.uv(own, point), edge.middleUv(own, segment),
                          step == 0 ? side.vertices.x : firstVertices_[side.edge] + point});
          boundary.sources.emplace_back(side.edge, segment);
        }
      }
    }
    return boundary;
  }

  /// A pole is one vertex, but many points of the domain, so that each triangle at it finds one straight ahead.
  int poleSteps(const EdgeSide& side) const {
    const CompiledFace& compiled = scene_.compiled(side.face);
    const glm::dvec2 shares =
        glm::abs(side.curve->endPoint() - side.curve->startPoint()) / compiled.grid.domain().size();
    const double steps = std::max(shares.x, shares.y) * (16 + 8 * std::sqrt(compiled.bounds.diagonal() / deflection_));
    return 1 + static_cast<int>(std::fmin(steps, 4096.0));
  }

  void addPole(const EdgeSide& side, std::vector<BoundarySegment>& loop) const {
    const int steps = poleSteps(side);
    const auto at = [&](double step) {
      return side.curve->at(between(side.curve->knots.start(), side.curve->knots.end(), step / steps));
    };
    for (int step = 0; step < steps; ++step)
      loop.push_back({at(step), (at(step) + at(step + 1)) / 2.0, side.vertices.x});
  }

  /// Returns the faces that have to be filled again.
  std::vector<int> halveClashes(const std::vector<int>& faces, const std::vector<FaceBoundary>& boundaries) {
    std::map<int, std::vector<int>> clashes;
    std::set<int> again;
    for (int i = 0; i < sizeOf(faces); ++i) {
      for (const int segment : faces_[faces[i]].clashes) {
        again.insert(topology_.faces[faces[i]].face);
        const glm::ivec2 source = boundaries[i].sources[segment];
        if (source.x != EdgeSide::point) clashes[source.x].push_back(source.y);
      }
    }
    for (auto& [edge, segments] : clashes) {
      if (!edges_[edge].halve(std::move(segments))) continue;
      addVerticesOf(edge);
      for (const int side : topology_.edges[edge].sides) again.insert(topology_.sides[side].face);
    }
    std::vector<int> indices;
    for (int face = 0; face < sizeOf(faces_); ++face) {
      if (again.contains(topology_.faces[face].face)) indices.push_back(face);
    }
    return indices;
  }

  void gatherFaces() {
    DisjointSets shared(sizeOf(mesh_.positions));
    for (const DomainTriangles& face : faces_) {
      for (const glm::ivec2& pair : face.coincident) shared.unite(pair.x, pair.y);
    }
    for (int index = 0; index < sizeOf(faces_); ++index) {
      DomainTriangles& made = faces_[index];
      const int id = topology_.faces[index].face;
      const Face& face = model_.faces[id];
      std::vector<glm::vec3> normals;
      for (int point = 0; point < sizeOf(made.uvs); ++point) {
        const glm::dvec3 normal = face.surface.normal(made.uvs[point]);
        normals.emplace_back(normal == glm::dvec3(0) ? glm::dvec3(0, 0, 1) : (face.reversed ? -normal : normal));
        const bool isInner = made.vertices[point] == DomainTriangles::inner;
        made.vertices[point] = isInner ? sizeOf(mesh_.positions) : shared.root(made.vertices[point]);
        if (isInner) mesh_.positions.push_back(face.surface.at(made.uvs[point]));
      }
      for (glm::ivec3 at : made.triangles) {
        if (face.reversed) std::swap(at.y, at.z);
        mesh_.triangles.push_back({{made.vertices[at.x], made.vertices[at.y], made.vertices[at.z]},
                                   {normals[at.x], normals[at.y], normals[at.z]},
                                   id});
      }
    }
  }

  const Scene& scene_;
  const Model& model_;
  const Topology& topology_;
  double deflection_;
  std::vector<DividedEdge> edges_;
  /// Point i of an edge, unless it is an end, is this vertex plus i.
  std::vector<int> firstVertices_;
  std::vector<DomainTriangles> faces_;
  BodyMesh mesh_;
};

void addMeshFaces(const Model& model, const std::vector<int>& faces, BodyMesh& mesh) {
  std::map<std::array<double, 3>, int> known;
  for (const int id : faces) {
    const Rare<TriangleMesh>& source = model.faces[id].mesh;
    if (!source) continue;
    for (const glm::ivec3& corners : source->triangles) {
      const std::array points{source->points[corners.x], source->points[corners.y], source->points[corners.z]};
      const glm::dvec3 normal = glm::cross(points[1] - points[0], points[2] - points[0]);
      MeshTriangle& triangle = mesh.triangles.emplace_back(MeshTriangle{.face = id});
      triangle.normals.fill(glm::length(normal) > 0 ? glm::normalize(normal) : glm::dvec3(0, 0, 1));
      for (int i = 0; i < 3; ++i) {
        const auto [entry, isNew] = known.try_emplace({points[i].x, points[i].y, points[i].z}, sizeOf(mesh.positions));
        if (isNew) mesh.positions.push_back(points[i]);
        triangle.vertices[i] = entry->second;
      }
    }
  }
}

/// Some files have a whole solid inside out.
void turnOutwards(BodyMesh& mesh) {
  double volume = 0;
  for (const MeshTriangle& triangle : mesh.triangles) {
    const auto corner = [&](int i) {
      return mesh.positions[triangle.vertices[i]] - mesh.positions[mesh.triangles.front().vertices.x];
    };
    volume += glm::dot(corner(0), glm::cross(corner(1), corner(2)));
  }
  if (volume >= 0) return;
  for (MeshTriangle& triangle : mesh.triangles) {
    std::swap(triangle.vertices.y, triangle.vertices.z);
    triangle.normals = {-triangle.normals[0], -triangle.normals[2], -triangle.normals[1]};
  }
}

}  // namespace

int BodyMesh::faultyEdges() const { return sizeOf(findFaultyEdges(*this)); }

BodyMesh meshBody(const Scene& scene, const Model& model, const Part& part, const Body& body, double deflection) {
  const std::vector<int> faces = drawableFaces(scene, body);
  const Topology topology(model, part, faces);
  BodyMesh mesh = BodyMesher(scene, model, topology, deflection).run();
  addMeshFaces(model, faces, mesh);
  dropFlatTriangles(mesh);
  mesh.isClosed = topology.isClosed();
  if (mesh.isClosed) mendSolid(mesh, 2 * (deflection + topology.tolerance));
  if (mesh.isClosed && body.kind == BodyKind::solid) turnOutwards(mesh);
  return mesh;
}

}  // namespace trimlab

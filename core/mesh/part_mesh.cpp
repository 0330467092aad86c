// Two faces divide their common edge differently. As in Abi-Ezzi and Subramaniam's stitching (section 4.2.3), the two
// lists of points are merged and duplicates consolidated. Each face then takes the other's points into its triangles.
#include "core/mesh/part_mesh.hpp"

#include <map>
#include <numeric>
#include <span>

#include "core/mesh/domain_mesh.hpp"
#include "core/mesh/mend.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

using VertexPath = std::vector<int>;
using DirectedEdge = std::pair<int, int>;

DirectedEdge edgeOf(const MeshTriangle& triangle, int i) {
  return {triangle.vertices[i], triangle.vertices[(i + 1) % 3]};
}

class Stitcher {
 public:
  Stitcher(PartMesh& mesh, double reach) : mesh_(mesh), reach_(reach), parents_(mesh.positions.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  double lengthOf(const VertexPath& path) const {
    double length = 0;
    for (int i = 1; i < sizeOf(path); ++i) length += distance(path[i - 1], path[i]);
    return length;
  }

  void collapse(const VertexPath& path) {
    for (const int vertex : path) unite(path.front(), vertex);
  }

  void stitch(const VertexPath& first, VertexPath second) {
    const auto mismatch = [&](bool reversed) {
      double sum = 0;
      for (const double share : {0.0, 0.25, 1.0})
        sum += glm::distance(pointAlong(first, share), pointAlong(second, reversed ? 1 - share : share));
      return sum;
    };
    if (mismatch(true) < mismatch(false)) std::reverse(second.begin(), second.end());
    unite(first.front(), second.front());
    unite(first.back(), second.back());
    const int lastI = sizeOf(first) - 1;
    const int lastJ = sizeOf(second) - 1;
    for (int i = 1, j = 1, here = first.front(); i < lastI || j < lastJ;) {
      const double toFirst = i < lastI ? distance(here, first[i]) : 1e300;
      const double toSecond = j < lastJ ? distance(here, second[j]) : 1e300;
      if (i < lastI && j < lastJ &&
          distance(first[i], second[j]) <= std::min(reach_, 0.25 * std::min(toFirst, toSecond))) {
        unite(here = first[i++], second[j++]);
      } else if (toFirst <= toSecond) {
        insert(second[j - 1], second[j], here = first[i++]);
      } else {
        insert(first[i - 1], first[i], here = second[j++]);
      }
    }
  }

  /// Vertices closer than `shortest` along an edge become one, as they would in a file of floats.
  void finish(double shortest) {
    splitTriangles();
    for (const MeshTriangle& triangle : mesh_.triangles) {
      for (int i = 0; i < 3; ++i) {
        const auto [from, to] = edgeOf(triangle, i);
        if (distance(root(from), root(to)) <= shortest) unite(from, to);
      }
    }
    for (MeshTriangle& triangle : mesh_.triangles) {
      for (int i = 0; i < 3; ++i) triangle.vertices[i] = root(triangle.vertices[i]);
    }
    dropFlatTriangles(mesh_);
  }

 private:
  double distance(int a, int b) const { return glm::distance(mesh_.positions[a], mesh_.positions[b]); }

  glm::dvec3 pointAlong(const VertexPath& path, double share) const {
    double left = share * lengthOf(path);
    for (int i = 1; i < sizeOf(path); ++i) {
      const double step = distance(path[i - 1], path[i]);
      if (left < step) return glm::mix(mesh_.positions[path[i - 1]], mesh_.positions[path[i]], left / step);
      left -= step;
    }
    return mesh_.positions[path.back()];
  }

  int root(int vertex) {
    while (parents_[vertex] != vertex) vertex = parents_[vertex] = parents_[parents_[vertex]];
    return vertex;
  }
  void unite(int kept, int other) { parents_[root(other)] = root(kept); }

  void insert(int from, int to, int vertex) {
    inserted_[{from, to}].push_back(vertex);
    std::vector<int>& backwards = inserted_[{to, from}];
    backwards.insert(backwards.begin(), vertex);
  }

  /// `waiting` holds, for each edge, the vertices that are still to go onto it.
  void split(const MeshTriangle& triangle, const std::array<std::span<const int>, 3>& waiting,
             std::vector<MeshTriangle>& result) const {
    const int i = static_cast<int>(std::max_element(waiting.begin(), waiting.end(),
                                                    [](const auto& a, const auto& b) { return a.size() < b.size(); }) -
                                   waiting.begin());
    if (waiting[i].empty()) return result.push_back(triangle);
    const std::size_t middle = waiting[i].size() / 2;
    const int next = (i + 1) % 3;
    for (const int moved : {next, i}) {
      MeshTriangle half = triangle;
      half.vertices[moved] = waiting[i][middle];
      half.normals[moved] = glm::normalize(triangle.normals[i] + triangle.normals[next] * 1.001F);
      std::array rest = waiting;
      rest[i] = moved == next ? waiting[i].first(middle) : waiting[i].subspan(middle + 1);
      rest[moved == next ? next : (i + 2) % 3] = {};
      split(half, rest, result);
    }
  }

  void splitTriangles() {
    std::vector<MeshTriangle> result;
    for (const MeshTriangle& triangle : mesh_.triangles) {
      std::array<std::span<const int>, 3> waiting;
      for (int i = 0; i < 3; ++i) {
        const auto entry = inserted_.find(edgeOf(triangle, i));
        if (entry != inserted_.end()) waiting[i] = entry->second;
      }
      split(triangle, waiting, result);
    }
    mesh_.triangles = std::move(result);
  }

  PartMesh& mesh_;
  double reach_;
  std::vector<int> parents_;
  std::map<DirectedEdge, std::vector<int>> inserted_;
};

/// Returns the number of the face's first vertex.
int appendFace(PartMesh& mesh, const DomainMesh& source, const Face& face, int id) {
  const int first = sizeOf(mesh.positions);
  std::vector<glm::vec3> normals;
  for (const glm::dvec2& uv : source.uvs) {
    mesh.positions.push_back(face.surface.at(uv));
    const glm::dvec3 normal = face.surface.normal(uv);
    normals.emplace_back(normal == glm::dvec3(0) ? glm::dvec3(0, 0, 1) : (face.reversed ? -normal : normal));
  }
  for (glm::ivec3 corners : source.triangles) {
    if (face.reversed) std::swap(corners.y, corners.z);
    mesh.triangles.push_back({corners + first, {normals[corners.x], normals[corners.y], normals[corners.z]}, id});
  }
  return first;
}

}  // namespace

int PartMesh::faultyEdges() const {
  std::map<DirectedEdge, glm::ivec2> uses;
  for (const MeshTriangle& triangle : triangles) {
    for (int i = 0; i < 3; ++i) {
      const auto [from, to] = edgeOf(triangle, i);
      ++uses.try_emplace({std::min(from, to), std::max(from, to)}, 0).first->second[from < to ? 0 : 1];
    }
  }
  return static_cast<int>(
      std::count_if(uses.begin(), uses.end(), [](const auto& use) { return use.second != glm::ivec2(1); }));
}

PartMesh meshPart(const Scene& scene, const Part& part, double deflection) {
  std::vector<DomainMesh> meshes(part.faces.size());
  std::vector<std::vector<VertexPath>> paths(part.faces.size());
  forEachInParallel(sizeOf(meshes), [&](int i) {
    const Face& face = scene.model().faces[part.faces[i]];
    meshes[i] = meshDomain(face, scene.compiled(part.faces[i]), deflection);
    if (!meshes[i].triangles.empty()) paths[i] = boundaryPaths(meshes[i], face, scene.compiled(part.faces[i]));
  });
  PartMesh mesh;
  std::map<int, std::vector<VertexPath>> edges;
  double tolerance = 0;
  for (int i = 0; i < sizeOf(meshes); ++i) {
    const Face& face = scene.model().faces[part.faces[i]];
    const int first = appendFace(mesh, meshes[i], face, part.faces[i]);
    tolerance = std::max(tolerance, face.tolerance);
    int curve = 0;
    for (const TrimLoop& loop : face.loops) {
      for (auto trim = loop.begin(); trim != loop.end() && !paths[i].empty(); ++trim) {
        VertexPath& path = paths[i][curve++];
        for (int& vertex : path) vertex += first;
        if (trim->edge != TrimCurve::noEdge && !path.empty()) edges[trim->edge].push_back(path);
      }
    }
  }
  Box3 bounds;
  for (const glm::dvec3& position : mesh.positions) bounds.add(position);
  Stitcher stitcher(mesh, deflection + tolerance);
  for (const auto& [edge, sides] : edges) {
    if (sides.size() == 2) stitcher.stitch(sides[0], sides[1]);
    // A pole, or an edge so short that its other face has lost it.
    if (sides.size() == 1 && stitcher.lengthOf(sides[0]) <= 4 * tolerance + 1e-6 * bounds.diagonal())
      stitcher.collapse(sides[0]);
  }
  stitcher.finish(5e-7 * std::max(glm::length(bounds.min), glm::length(bounds.max)));
  if (part.closed) mendSolid(mesh, 2 * (deflection + tolerance));
  return mesh;
}

}  // namespace trimlab

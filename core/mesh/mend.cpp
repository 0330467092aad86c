#include "core/mesh/mend.hpp"

#include <map>
#include <set>

namespace trimlab {
namespace {

struct Incidence {
  int triangle;
  int corner;
};

/// For each edge with its lower vertex first, the triangles that run along it and those that run against it.
std::map<std::pair<int, int>, std::array<std::vector<Incidence>, 2>> faultyIncidences(const PartMesh& mesh) {
  std::map<std::pair<int, int>, std::array<std::vector<Incidence>, 2>> edges;
  for (int triangle = 0; triangle < sizeOf(mesh.triangles); ++triangle) {
    for (int corner = 0; corner < 3; ++corner) {
      const int from = mesh.triangles[triangle].vertices[corner];
      const int to = mesh.triangles[triangle].vertices[(corner + 1) % 3];
      edges[{std::min(from, to), std::max(from, to)}][from < to ? 0 : 1].push_back({triangle, corner});
    }
  }
  std::erase_if(edges, [](const auto& edge) { return edge.second[0].size() == 1 && edge.second[1].size() == 1; });
  return edges;
}

/// Cuts off the ear with the shortest diagonal until nothing is left, or nothing thin.
void fillSlit(PartMesh& mesh, std::vector<int> rim, MeshTriangle like, double width) {
  while (rim.size() >= 3) {
    const auto earAt = [&](std::size_t i) {
      return glm::ivec3(rim[(i + rim.size() - 1) % rim.size()], rim[i], rim[(i + 1) % rim.size()]);
    };
    std::size_t best = rim.size();
    double shortest = 1e300;
    for (std::size_t i = 0; i < rim.size(); ++i) {
      const glm::dvec3 before = mesh.positions[earAt(i).x] - mesh.positions[rim[i]];
      const glm::dvec3 after = mesh.positions[earAt(i).z] - mesh.positions[rim[i]];
      const double diagonal = glm::distance(before, after);
      const bool isThin = glm::length(glm::cross(before, after)) <=
                          width * std::max({diagonal, glm::length(before), glm::length(after)});
      if (!isThin || diagonal >= shortest) continue;
      best = i;
      shortest = diagonal;
    }
    if (best == rim.size()) return;
    like.vertices = earAt(best);
    mesh.triangles.push_back(like);
    rim.erase(rim.begin() + static_cast<int>(best));
  }
}

/// The edges that lack a triangle always join up into cycles.
void fillSlits(PartMesh& mesh, double width) {
  std::multimap<int, std::pair<int, int>> lacking;
  for (const auto& [edge, sides] : faultyIncidences(mesh)) {
    const int fuller = sides[0].size() > sides[1].size() ? 0 : 1;
    for (std::size_t i = sides[1 - fuller].size(); i < sides[fuller].size(); ++i) {
      lacking.insert({fuller == 0 ? edge.second : edge.first,
                      {fuller == 0 ? edge.first : edge.second, sides[fuller][i].triangle}});
    }
  }
  for (std::vector<int> walk; !lacking.empty();) {
    if (walk.size() <= 1) walk = {lacking.begin()->first};
    const auto [next, triangle] = lacking.extract(walk.back()).mapped();
    const auto seen = std::find(walk.begin(), walk.end(), next);
    if (seen != walk.end()) fillSlit(mesh, {seen, walk.end()}, mesh.triangles[triangle], width);
    walk.erase(seen, walk.end());
    walk.push_back(next);
  }
}

/// Returns whether it changed anything. A triangle is split at most once in a call.
bool partCrowdedEdges(PartMesh& mesh, double share) {
  std::set<int> touched;
  for (const auto& [edge, sides] : faultyIncidences(mesh)) {
    if (sides[0].size() < 2 || sides[1].size() < 2) continue;
    const std::array pair{sides[0].back(), sides[1].back()};
    if (touched.contains(pair[0].triangle) || touched.contains(pair[1].triangle)) continue;
    for (const auto& [triangle, corner] : pair) {
      touched.insert(triangle);
      mesh.triangles.push_back(mesh.triangles[triangle]);
      mesh.triangles.back().vertices[corner] = mesh.triangles[triangle].vertices[(corner + 1) % 3] =
          sizeOf(mesh.positions);
    }
    mesh.positions.push_back(glm::mix(mesh.positions[edge.first], mesh.positions[edge.second], share));
  }
  return !touched.empty();
}

}  // namespace

void dropFlatTriangles(PartMesh& mesh) {
  const auto keyOf = [](const glm::ivec3& v) {
    return std::min({std::array{v.x, v.y, v.z}, {v.y, v.z, v.x}, {v.z, v.x, v.y}});
  };
  std::map<std::array<int, 3>, int> counts;
  for (const MeshTriangle& triangle : mesh.triangles) ++counts[keyOf(triangle.vertices)];
  // Each triangle cancels one that is its reverse. One with a vertex twice is its own.
  std::map<std::array<int, 3>, int> dropped;
  std::erase_if(mesh.triangles, [&](const MeshTriangle& t) {
    const auto reverse = counts.find(keyOf({t.vertices.z, t.vertices.y, t.vertices.x}));
    return reverse != counts.end() && dropped[keyOf(t.vertices)]++ < reverse->second;
  });
}

void mendSolid(PartMesh& mesh, double width) {
  constexpr int mostRounds = 12;
  if (mesh.faultyEdges() == 0) return;
  fillSlits(mesh, width);
  dropFlatTriangles(mesh);
  // Each round puts its vertices at another place along the edge, so that a reader does not join them again.
  for (int round = 0; round < mostRounds && partCrowdedEdges(mesh, 0.3 + 0.4 * round / mostRounds);) ++round;
}

}  // namespace trimlab

#include "core/scene/openings.hpp"

#include <fmt/core.h>

#include "core/brep/topology.hpp"
#include "core/nurbs/paths.hpp"
#include "core/scene/measures.hpp"
#include "core/support/disjoint_sets.hpp"

namespace trimlab {
namespace {

/// Whether each curve shares its number with one other, which spares most bodies the search for their topology.
bool pairsItsEdges(const Model& model, const std::vector<int>& faces) {
  std::vector<int> numbers;
  for (const int face : faces) {
    if (model.faces[face].loops.empty()) return false;
    for (const TrimLoop& loop : model.faces[face].loops) {
      for (const TrimCurve& trim : loop) {
        if (trim.edge != TrimCurve::noEdge || !trim.seam) numbers.push_back(trim.edge);
      }
    }
  }
  std::ranges::sort(numbers);
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    if (numbers[i] == TrimCurve::noEdge || i + 1 == numbers.size() || numbers[i] != numbers[i + 1]) return false;
  }
  return true;
}

glm::dvec3 nearestOnLine(const std::vector<glm::dvec3>& line, const glm::dvec3& point) {
  glm::dvec3 best = line.front();
  for (std::size_t i = 1; i < line.size(); ++i) {
    const glm::dvec3 run = line[i] - line[i - 1];
    const glm::dvec3 foot =
        line[i - 1] + run * std::clamp(glm::dot(point - line[i - 1], run) / (glm::dot(run, run) + 1e-300), 0.0, 1.0);
    if (glm::distance(foot, point) < glm::distance(best, point)) best = foot;
  }
  return best;
}

/// `sides` are those of `opening.edges`.
void findWidestGap(const Topology& topology, const std::vector<const EdgeSide*>& sides, Opening& opening) {
  // On a body that is open all over, some of the edges give the idea.
  constexpr int mostEdges = 200;
  DisjointSets rims(sizeOf(topology.vertices));
  for (const EdgeSide* side : sides) rims.unite(side->vertices.x, side->vertices.y);
  for (int own = 0; own < sizeOf(sides); own += 1 + sizeOf(sides) / mostEdges) {
    for (const glm::dvec3& point : opening.edges[own]) {
      glm::dvec3 nearest(1e100), across = point;
      const auto distanceOf = [&](const glm::dvec3& other) { return glm::distance(other, point); };
      for (int other = 0; other < sizeOf(sides); ++other) {
        if (sides[other]->face != sides[own]->face)
          nearest = std::ranges::min(nearest, nearestOnLine(opening.edges[other], point), {}, distanceOf);
        if (rims.root(sides[other]->vertices.x) == rims.root(sides[own]->vertices.x))
          across = std::ranges::max(across, std::ranges::max(opening.edges[other], {}, distanceOf), {}, distanceOf);
      }
      nearest = std::ranges::min(nearest, across, {}, distanceOf);
      if (distanceOf(nearest) > opening.width()) opening.widestGap = {point, nearest};
    }
  }
}

void traceOpenEdges(const Model& model, const Topology& topology, Opening& opening) {
  std::vector<const EdgeSide*> sides;
  for (const SharedEdge& edge : topology.edges) {
    if (edge.sides.size() % 2 == 0) continue;
    const EdgeSide& side = *sides.emplace_back(&topology.sides[edge.sides.front()]);
    std::vector<glm::dvec3>& line = opening.edges.emplace_back();
    for (const double t : sampleParameters(side.curve->knots, 1, side.curve->knots.degree == 1 ? 16 : 48))
      line.push_back(model.faces[side.face].surface.at(side.curve->at(t)));
  }
  findWidestGap(topology, sides, opening);
}

bool wasClosed(const Scene& scene, const Part& part, const std::vector<int>& faces) {
  Model before;
  before.faces.resize(scene.model().faces.size());
  for (const int face : faces) before.faces[face] = scene.lastAttached(face);
  return Topology(before, part, faces).isClosed();
}

}  // namespace

std::vector<Opening> findOpenings(const Scene& scene, bool onlyEdited) {
  std::vector<Opening> openings;
  for (int index = 0; index < sizeOf(scene.model().parts); ++index) {
    const Part& part = scene.model().parts[index];
    for (int body = 0; body < sizeOf(part.bodies); ++body) {
      const std::vector<int> faces = drawableFaces(scene, part.bodies[body]);
      const bool isEdited = std::ranges::any_of(faces, [&](int face) { return scene.isFreelyEdited(face); });
      const bool isSolid = part.bodies[body].kind == BodyKind::solid;
      if (!isEdited && (onlyEdited || !isSolid || pairsItsEdges(scene.model(), faces))) continue;
      if (!isSolid && !wasClosed(scene, part, faces)) continue;
      const Model saved = scene.savedFaces(faces);
      Opening opening{index, body};
      traceOpenEdges(saved, Topology(saved, part, faces), opening);
      if (!opening.edges.empty()) openings.push_back(std::move(opening));
    }
  }
  return openings;
}

std::string describe(const Opening& opening, const Model& model) {
  const Part& part = model.parts[opening.part];
  const std::string body = part.bodies.size() > 1 ? fmt::format("body {} of ", opening.body + 1) : "";
  return fmt::format("{}'{}' is no longer closed: it has {} open {}, and the widest gap is {:.3g} mm", body, part.name,
                     opening.edges.size(), opening.edges.size() == 1 ? "edge" : "edges", opening.width());
}

}  // namespace trimlab

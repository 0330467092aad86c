#include "core/solid/solid.hpp"

#include <fmt/core.h>

#include "core/brep/images.hpp"
#include "core/brep/integrals.hpp"
#include "core/brep/nesting.hpp"
#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

Solid::Origin originOf(const Scene& scene, int face) {
  const Model& model = scene.model();
  Solid::Origin origin{.faceCount = sizeOf(model.faces)};
  const auto hasFace = [&](const Body& body) { return std::ranges::count(body.faces(), face) > 0; };
  const auto part =
      std::ranges::find_if(model.parts, [&](const Part& each) { return std::ranges::any_of(each.bodies, hasFace); });
  if (part == model.parts.end()) throw Refusal(fmt::format("face {} is in no body", face));
  origin.part = static_cast<int>(part - model.parts.begin());
  origin.body = static_cast<int>(std::ranges::find_if(part->bodies, hasFace) - part->bodies.begin());
  origin.layout = {part->faces, part->bodies};
  origin.hasEdges = !part->edges.empty();
  origin.edgeCount = sizeOf(part->edges);
  origin.vertexCount = sizeOf(part->vertices);
  const std::vector<int> faces = part->bodies[origin.body].faces();
  const std::set<int> own(faces.begin(), faces.end());
  std::map<int, bool> isOwnEdge;
  for (const int id : part->faces) {
    for (const TrimLoop& loop : model.faces[id].loops) {
      for (const TrimCurve& trim : loop) {
        origin.edgeCount = std::max(origin.edgeCount, trim.edge + 1);
        if (trim.edge != TrimCurve::noEdge && own.size() < part->faces.size())
          origin.sharesEdges |= isOwnEdge.try_emplace(trim.edge, own.contains(id)).first->second != own.contains(id);
      }
    }
  }
  for (int id = scene.loadedFaceCount(); id < origin.faceCount; ++id) {
    if (model.faces[id].removed) origin.vacantIds.push_back(id);
  }
  return origin;
}

}  // namespace

Solid::Solid(const Scene& scene, int face) : origin_(originOf(scene, face)) {
  const Part& part = scene.model().parts[origin_.part];
  const std::vector<int> ids = part.bodies[origin_.body].faces();
  for (const int id : ids) {
    if (scene.compiled(id).grid.patches.empty()) throw Refusal("a face of its body could not be read");
    if (scene.model().faces[id].mesh) throw Refusal("its body is a mesh");
    if (scene.model().faces[id].chart) throw Refusal("its body is trimmed in a joint domain");
    bounds_.add(scene.compiled(id).bounds);
  }
  const Model saved = scene.savedFaces(ids);
  const Topology topology(saved, part, ids);
  if (!topology.isClosed())
    throw Refusal(fmt::format("its body is no solid: it has {} open edges", topology.openEdges));
  tolerance_ = topology.tolerance;
  takeEdges(topology, saved, part);
  takeFaces(topology, scene);
  if (part.bodies[origin_.body].kind == BodyKind::solid) return;
  double volume = 0;
  for (const auto& [id, own] : faces_) volume += integrateFace(own.face, *own.compiled, bounds_.centre()).volume;
  if (volume <= 0) throw Refusal("its body is a sheet that faces inwards");
}

void Solid::takeEdges(const Topology& topology, const Model& model, const Part& part) {
  vertices_ = topology.vertices;
  edgesAtVertices_.resize(vertices_.size());
  origin_.vertexNumbers.assign(vertices_.size(), -1);
  std::set<int> numbered;
  for (const SharedEdge& edge : topology.edges) {
    const EdgeSide& first = topology.sides[edge.sides.front()];
    for (int end = 0; end < 2; ++end) {
      if (end == 0 || edge.vertices.x != edge.vertices.y)
        edgesAtVertices_[edge.vertices[end]].push_back(sizeOf(edges_));
      if (edge.curve == nullptr || edge.number == TrimCurve::noEdge) continue;
      // Where a body touches itself, two of these vertices are one of the part's.
      const int number = part.edges[edge.number].vertices[end];
      if (origin_.vertexNumbers[edge.vertices[end]] < 0 && numbered.insert(number).second)
        origin_.vertexNumbers[edge.vertices[end]] = number;
    }
    edges_.push_back({edge.curve != nullptr ? *edge.curve : imageOfCurve(model.faces[first.face].surface, *first.curve),
                      edge.vertices});
    origin_.edgeNumbers.push_back(edge.number);
  }
}

void Solid::takeFaces(const Topology& topology, const Scene& scene) {
  facesAtEdges_.assign(edges_.size(), glm::ivec2(-1));
  for (const FaceSides& sides : topology.faces) {
    SolidFace& added = faces_[sides.face];
    added = {scene.model().faces[sides.face], scene.sharedCompiled(sides.face)};
    for (const std::vector<DirectedLoop>& piece : piecesOfFace(topology, sides)) {
      for (const auto& [index, hasFaceOnLeft] : piece) {
        const bool isTurned = hasFaceOnLeft == added.face.reversed;
        EdgeLoop loop;
        for (const int each : sides.loops[index]) {
          const EdgeSide& side = topology.sides[each];
          if (side.edge == EdgeSide::point) continue;
          loop.push_back({side.edge, side.forward != isTurned});
          if (std::exchange(facesAtEdges_[side.edge][loop.back().forward ? 0 : 1], sides.face) >= 0)
            throw Refusal("the faces of its body disagree on which side is the outside");
        }
        if (isTurned) std::ranges::reverse(loop);
        if (loop.empty()) continue;
        added.loops.push_back(std::move(loop));
        added.isInner.push_back(index != piece.front().loop);
      }
    }
  }
}

std::set<int> Solid::edgesOf(int id) const {
  std::set<int> edges;
  for (const EdgeLoop& loop : face(id).loops) {
    for (const EdgeUse& use : loop) edges.insert(use.edge);
  }
  return edges;
}

std::set<int> Solid::neighboursOf(int id) const {
  std::set<int> neighbours;
  for (const int edge : edgesOf(id)) neighbours.insert({facesAt(edge).x, facesAt(edge).y});
  neighbours.erase(id);
  return neighbours;
}

std::shared_ptr<const ImplicitSurface> Solid::makeImplicit(SidedSurface surface) const {
  return std::make_shared<const ImplicitSurface>(std::move(surface), size() / 4);
}

const std::shared_ptr<const ImplicitSurface>& Solid::implicit(int id) const {
  std::shared_ptr<const ImplicitSurface>& known = implicits_[id];
  if (!known) known = makeImplicit(SidedSurface::of(face(id).face));
  return known;
}

bool Solid::shareSurface(int first, int second) const {
  const ImplicitSurface& surface = *implicit(first);
  if (!isAnalytic(surface.kind()) || implicit(second)->kind() != surface.kind()) return false;
  const Face& other = face(second).face;
  const Box2 domain = other.surface.domain();
  return std::ranges::all_of(std::array{0, 1, 2, 3}, [&](int corner) {
    const glm::dvec2 uv = glm::mix(domain.corner(corner), domain.centre(), 0.1 + 0.1 * corner);
    const Contact contact = surface.contactOf(other.surface.at(uv));
    return contact.distance <= 10 * precision() + other.tolerance &&
           (glm::dot(contact.normal, other.surface.normal(uv)) < 0) == other.reversed;
  });
}

bool Solid::isSmooth(int edge) const {
  const glm::dvec3 point = probeOf(edges_[edge].curve.spline)[0];
  return glm::length(glm::cross(implicit(facesAt(edge).x)->contactOf(point).normal,
                                implicit(facesAt(edge).y)->contactOf(point).normal)) < smoothSine;
}

std::vector<glm::dvec3> pointsAlong(const Curve3& curve, int least) {
  std::vector<glm::dvec3> points;
  for (const double t : sampleParameters(curve.knots, 2, least)) points.push_back(curve.at(t));
  return points;
}

std::array<glm::dvec3, 2> probeOf(const Curve3& curve) {
  const std::vector<glm::dvec3> here = curve.derivatives(between(curve.knots.start(), curve.knots.end(), 0.43), 1);
  return {here[0], glm::normalize(here[1])};
}

}  // namespace trimlab

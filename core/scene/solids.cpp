#include "core/scene/solids.hpp"

#include <map>
#include <utility>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// Sums over the uses of one edge, each run with its face on the left. The second tells the way round a closed edge.
struct EdgeBalance {
  glm::dvec3 run{0};
  glm::dvec3 sweep{0};
  double length = 0;
  double swept = 0;

  glm::dvec3 origin{0};
  double tolerance = 0;

  void add(const glm::dvec3& from, const glm::dvec3& to, double way) {
    if (length == 0) origin = from;
    run += way * (to - from);
    sweep += way * glm::cross(from - origin, to - origin);
    swept += glm::length(glm::cross(from - origin, to - origin));
    length += glm::distance(from, to);
  }
  bool cancels() const {
    return length <= 100 * tolerance ||
           (glm::length(run) <= 0.1 * length && glm::length(sweep) <= 0.4 * swept + 0.002 * length * length);
  }
};

void addEdges(const Face& face, const MonotoneLoops& loops, std::map<int, EdgeBalance>& edges) {
  std::vector<const TrimCurve*> curves;
  for (const TrimLoop& loop : face.loops) {
    for (const TrimCurve& curve : loop) curves.push_back(&curve);
  }
  for (const TrimChain& chain : loops.chains) {
    for (int index = chain.firstPiece; index < chain.firstPiece + chain.pieceCount && !curves.empty(); ++index) {
      const TrimPiece& piece = loops.pieces[index];
      if (curves[piece.curve]->seam) continue;
      EdgeBalance& edge = edges[curves[piece.curve]->edge];
      edge.tolerance = std::max(edge.tolerance, face.tolerance);
      const int steps = chain.pieceCount < 4 && face.kind != SurfaceKind::plane ? 16 : 4;
      glm::dvec3 from = face.surface.at(loops.at(piece, 0));
      for (int step = 1; step <= steps; ++step) {
        const glm::dvec3 to = face.surface.at(loops.at(piece, static_cast<double>(step) / steps));
        edge.add(std::exchange(from, to), to, chain.faceOnLeft != face.reversed ? 1 : -1);
      }
    }
  }
}

/// Roughly the face's share of its solid's volume, as seen from `origin`.
double roughVolume(const Face& face, const CompiledFace& compiled, const glm::dvec3& origin) {
  constexpr int steps = 6;
  const Box2 domain = compiled.grid.domain();
  double volume = 0;
  for (int row = 0; row < steps; ++row) {
    const double v = between(domain.min.y, domain.max.y, (row + 0.5) / steps);
    const std::vector<double> us = compiled.loops.interceptsAt(v);
    for (int i = 1; i < sizeOf(us); i += 2) {
      for (int step = 0; step < steps; ++step) {
        const SurfacePoint point = face.surface.view().evaluate({between(us[i - 1], us[i], (step + 0.5) / steps), v});
        volume += glm::dot(point.position - origin, glm::cross(point.alongU, point.alongV)) * (us[i] - us[i - 1]);
      }
    }
  }
  return (face.reversed ? -volume : volume) * domain.size().y / (3 * steps * steps);
}

Box3 boundsOf(const Scene& scene, const Part& part) {
  Box3 bounds;
  for (const int face : part.faces) bounds.add(scene.compiled(face).bounds);
  return bounds;
}

}  // namespace

std::vector<bool> findFacesOfSolids(const Model& model) {
  std::vector<bool> boundsSolid(model.faces.size());
  for (const bool isSolid : {true, false}) {
    for (const Part& part : model.parts) {
      for (const Body& body : part.bodies) {
        if ((body.kind == BodyKind::solid) != isSolid) continue;
        for (const int face : body.faces()) boundsSolid[face] = isSolid;
      }
    }
  }
  return boundsSolid;
}

bool isSoundSolid(const Scene& scene, const Part& part) {
  const auto isWhole = [&](int face) {
    return !scene.isFreelyEdited(face) && !scene.compiled(face).grid.patches.empty();
  };
  std::vector<int> faces;
  for (const Body& body : part.bodies) {
    if (body.kind == BodyKind::solid) std::ranges::copy(body.faces(), std::back_inserter(faces));
  }
  if (!std::ranges::all_of(faces, isWhole)) return false;
  const glm::dvec3 centre = boundsOf(scene, part).centre();
  std::map<int, EdgeBalance> edges;
  double volume = 0;
  for (const int face : faces) {
    addEdges(scene.model().faces[face], scene.compiled(face).loops, edges);
    volume += roughVolume(scene.model().faces[face], scene.compiled(face), centre);
  }
  return volume > 0 && !edges.contains(TrimCurve::noEdge) &&
         std::all_of(edges.begin(), edges.end(), [](const auto& edge) { return edge.second.cancels(); });
}

std::vector<InstanceBox> InstanceBoxes::find(const Scene& scene) {
  const Model& model = scene.model();
  std::vector<bool> changed(model.faces.size());
  for (const int face : tracker_.takeChanged(scene)) changed[face] = true;
  const bool isSameModel = std::exchange(loadRevision_, scene.loadRevision()) == scene.loadRevision();
  ofParts_.resize(model.parts.size());
  forEachInParallel(sizeOf(ofParts_), [&](int index) {
    const Part& part = model.parts[index];
    if (std::none_of(part.faces.begin(), part.faces.end(), [&](int face) { return changed[face]; })) return;
    // An attached edit keeps a sound solid sound.
    const bool staysSound = isSameModel && ofParts_[index].isSolid != 0 &&
                            std::ranges::none_of(part.faces, [&](int face) { return scene.isFreelyEdited(face); });
    ofParts_[index] = {boundsOf(scene, part), staysSound || isSoundSolid(scene, part)};
    for (const int face : part.faces)
      ofParts_[index].widestGap = std::max(ofParts_[index].widestGap, model.faces[face].tolerance);
  });
  std::vector<int> opaqueFaces(model.instances.size());
  for (const FacePlacement& placement : scene.placements()) {
    if (!scene.isShown(placement)) continue;
    opaqueFaces[placement.instance] += !scene.hasTransparency() || scene.shownColour(placement).a == 1 ? 1 : 0;
  }
  std::vector<InstanceBox> boxes(model.instances.size());
  for (int index = 0; index < sizeOf(boxes); ++index) {
    const Instance& instance = model.instances[index];
    const InstanceBox& part = ofParts_[instance.part];
    boxes[index] = {transformBox(instance.modelFromPart, part.bounds),
                    part.isSolid != 0 && opaqueFaces[index] == sizeOf(model.parts[instance.part].faces),
                    part.widestGap * greatestStretch(instance.modelFromPart)};
  }
  return boxes;
}

}  // namespace trimlab

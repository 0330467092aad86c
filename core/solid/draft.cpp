#include "core/solid/draft.hpp"

#include <fmt/core.h>

#include "core/brep/split_edges.hpp"
#include "core/solid/checks.hpp"
#include "core/solid/shells.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// What an edit leaves of a face whose surface and loops it replaces.
Face marksOf(const Face& face) {
  return {.name = face.name, .colour = face.colour, .hidden = face.hidden, .layers = face.layers};
}

/// Runs one step of making a face, and says of a failure which face it was.
template <class Step>
void forFace(const Face& face, const Step& step) {
  try {
    step();
  } catch (const Error& error) {
    throw Refusal(fmt::format("'{}' could not be trimmed: {}", face.name, error.what()));
  }
}

/// Whether the face lies across the joint of a closed spline that is swept. Its own NURBS runs on there, but to other
/// programs the swept surface ends.
bool passesEndOfProfile(const Face& face) {
  const bool isSwept = face.kind == SurfaceKind::extrusion || face.kind == SurfaceKind::revolution;
  if (!isSwept || !face.form || face.form->profile->arc) return false;
  const KnotVector& profile = face.form->profile->spline.knots;
  const KnotVector& own = face.surface.knots[face.kind == SurfaceKind::extrusion ? 0 : 1];
  const double slack = 1e-9 * (profile.end() - profile.start());
  return own.start() < profile.start() - slack || own.end() > profile.end() + slack;
}

TrimmedFace trimAnew(const DraftFace& draft, std::span<const Edge> edges, const Solid& solid) {
  std::vector<std::vector<glm::dvec3>> paths;
  for (const EdgeLoop& loop : draft.loops) {
    for (const EdgeUse& use : loop) {
      if (!isAnalytic(draft.surface->kind())) paths.push_back(pointsAlong(edges[use.edge].curve.spline, 16));
    }
  }
  const SourceTolerances tolerances{solid.precision(), 4 * solid.tolerance() + solid.leastFeature()};
  TrimmedFace trimmed = trimFace({.surface = draft.surface->holding(paths),
                                  .loops = draft.loops,
                                  .reversed = draft.surface->surface().reversed,
                                  .replacesCrookedSeam = true},
                                 edges, tolerances);
  Face& face = trimmed.face;
  if (passesEndOfProfile(face)) {
    face.kind = SurfaceKind::spline;
    face.form.reset();
  }
  face.name = draft.face.name;
  face.colour = draft.face.colour;
  face.hidden = draft.face.hidden;
  face.layers = draft.face.layers;
  return trimmed;
}

/// Moves the ends of a curve, and each point between them by its share of both moves.
Curve3 withEndsAt(Curve3 curve, const glm::dvec3& start, const glm::dvec3& end) {
  const KnotVector& knots = curve.knots;
  const glm::dvec3 startShift = start - curve.startPoint(), endShift = end - curve.endPoint();
  for (int index = 0; index < sizeOf(curve.points); ++index) {
    const double share = (knots.greville(index) - knots.start()) / (knots.end() - knots.start());
    curve.points[index] += glm::dvec4(glm::mix(startShift, endShift, share), 0);
  }
  return curve;
}

}  // namespace

const ImplicitSurface& Draft::surfaceOf(int face) const {
  return touched_.contains(face) ? *touched_.at(face).surface : *solid_.implicit(face);
}

const std::vector<EdgeLoop>& Draft::loopsOf(int face) const {
  return touched_.contains(face) ? touched_.at(face).loops : solid_.face(face).loops;
}

const Face& Draft::faceOf(int face) const {
  return touched_.contains(face) ? touched_.at(face).face : solid_.face(face).face;
}

const CompiledFace& Draft::compiledOf(int face) const {
  return touched_.contains(face) ? *touched_.at(face).compiled : *solid_.face(face).compiled;
}

std::vector<int> Draft::faces() const {
  std::vector<int> ids;
  for (const auto& [id, face] : solid_.faces()) {
    if (!isRemoved(id)) ids.push_back(id);
  }
  for (const auto& [id, face] : touched_) {
    if (!solid_.faces().contains(id)) ids.push_back(id);
  }
  return ids;
}

DraftFace& Draft::touch(int face) {
  const auto [entry, isNew] = touched_.try_emplace(face);
  if (isNew) entry->second = {solid_.implicit(face), solid_.face(face).loops, marksOf(solid_.face(face).face)};
  return entry->second;
}

void Draft::reshape(int face, SidedSurface surface) {
  touch(face).surface = solid_.makeImplicit(std::move(surface));
  touch(face).isReshaped = true;
}

void Draft::setCurve(int edge, SpaceCurve curve) {
  edges_[edge].curve = std::move(curve);
  changedEdges_.insert(edge);
  for (int side = 0; side < 2; ++side) touch(solid_.facesAt(edge)[side]);
}

int Draft::addVertex(const glm::dvec3& position) {
  vertices_.push_back(position);
  return sizeOf(vertices_) - 1;
}

int Draft::addEdge(Edge edge) {
  changedEdges_.insert(sizeOf(edges_));
  edges_.push_back(std::move(edge));
  return sizeOf(edges_) - 1;
}

int Draft::addFace(std::shared_ptr<const ImplicitSurface> surface, std::vector<EdgeLoop> loops, int like) {
  const Solid::Origin& origin = solid_.origin();
  const int index = addedFaces_++, vacant = sizeOf(origin.vacantIds);
  const int id = index < vacant ? origin.vacantIds[index] : origin.faceCount + index - vacant;
  touched_[id] = {std::move(surface), std::move(loops), marksOf(solid_.face(like).face), true};
  touched_[id].face.name = fmt::format("face {}", id + 1);
  return id;
}

void Draft::removeFace(int face) {
  touched_.erase(face);
  removed_.insert(face);
}

/// A file's splines meet only roughly, so a new edge on one can end beside its vertex. OpenCASCADE leaves such a gap in
/// the loop, and the face's area and volume leak through it.
void Draft::closeCorners() {
  for (const auto& [id, draft] : touched_) {
    if (isAnalytic(draft.surface->kind())) continue;
    for (const EdgeUse& use : draft.loops | std::views::join) {
      if (!changedEdges_.contains(use.edge)) continue;
      Edge& edge = edges_[use.edge];
      const Curve3& curve = edge.curve.spline;
      const glm::dvec3 &start = vertices_[edge.vertices.x], &end = vertices_[edge.vertices.y];
      const double gap = std::max(glm::distance(curve.startPoint(), start), glm::distance(curve.endPoint(), end));
      if (gap > solid_.leastFeature() / 10) edge.curve = {withEndsAt(curve, start, end)};
    }
  }
}

void Draft::trimTouchedFaces() {
  std::map<int, TrimmedFace> trimmed;
  // A new seam can end in the middle of an edge. The face beyond that edge is then touched as well.
  for (std::vector<int> waiting{-1}; !waiting.empty();) {
    waiting.clear();
    for (const auto& [id, draft] : touched_) {
      if (trimmed.try_emplace(id).second) waiting.push_back(id);
    }
    forEachInParallel(sizeOf(waiting), [&](int index) {
      const DraftFace& draft = touched_.at(waiting[index]);
      TrimmedFace& result = trimmed.at(waiting[index]);
      forFace(draft.face,
              [&] { result = draft.keepsCurves ? TrimmedFace{draft.face} : trimAnew(draft, edges_, solid_); });
    });
    for (const int id : waiting) {
      for (const int edge : edgesToSplit(trimmed.at(id), edges_)) {
        changedEdges_.insert(edge);
        for (int side = 0; side < 2 && edge < sizeOf(solid_.edges()); ++side) {
          const int face = solid_.facesAt(edge)[side];
          if (!isRemoved(face) && std::exchange(touch(face).keepsCurves, false)) trimmed.erase(face);
        }
      }
    }
  }
  std::vector<TrimmedFace> all;
  all.reserve(trimmed.size());
  for (auto& [id, face] : trimmed) all.push_back(std::move(face));
  splitEdges(all, edges_, vertices_);
  std::vector<DraftFace*> drafts;
  drafts.reserve(touched_.size());
  for (auto& [id, draft] : touched_) drafts.push_back(&draft);
  forEachInParallel(sizeOf(drafts), [&](int index) {
    DraftFace& draft = *drafts[index];
    draft.face = std::move(all[index].face);
    forFace(draft.face, [&] { draft.compiled = compileDrawable(draft.face); });
  });
}

/// Gives the touched faces' curves the part's numbers in place of the solid's.
PartChange Draft::renumber() {
  const Solid::Origin& origin = solid_.origin();
  PartChange change{origin.part, {.size = origin.edgeCount}, {.size = origin.vertexCount}};
  std::map<int, int> edgeNumbers, vertexNumbers;
  const auto numberOfVertex = [&](int vertex) {
    const auto [entry, isFirst] = vertexNumbers.try_emplace(vertex, -1);
    if (!isFirst) return entry->second;
    int number = vertex < sizeOf(origin.vertexNumbers) ? origin.vertexNumbers[vertex] : -1;
    const bool isChanged = number < 0 || vertices_[vertex] != solid_.vertices()[vertex];
    if (number < 0 || (isChanged && origin.sharesEdges)) number = change.vertices.size++;
    if (isChanged) change.vertices.items[number] = vertices_[vertex];
    return entry->second = number;
  };
  const auto numberOfEdge = [&](int edge) {
    const auto [entry, isFirst] = edgeNumbers.try_emplace(edge, -1);
    if (!isFirst) return entry->second;
    int number = edge < sizeOf(origin.edgeNumbers) ? origin.edgeNumbers[edge] : -1;
    const bool isChanged = number < 0 || changedEdges_.contains(edge);
    if (number < 0 || (isChanged && origin.sharesEdges)) number = change.edges.size++;
    const glm::ivec2& ends = edges_[edge].vertices;
    if (isChanged) change.edges.items[number] = {edges_[edge].curve, {numberOfVertex(ends.x), numberOfVertex(ends.y)}};
    return entry->second = number;
  };
  for (auto& [id, draft] : touched_) {
    for (TrimLoop& loop : draft.face.loops) {
      for (TrimCurve& trim : loop) {
        if (trim.edge != TrimCurve::noEdge) trim.edge = numberOfEdge(trim.edge);
      }
    }
  }
  return origin.hasEdges ? std::move(change) : PartChange{origin.part, {}, {.size = origin.vertexCount}};
}

ModelChange Draft::finish(bool checksRoom) {
  const bool hasOtherFaces = addedFaces_ > 0 || !removed_.empty();
  const auto hasOtherLoops = [&](const auto& face) { return face.second.loops != solid_.face(face.first).loops; };
  const bool isRejoined = hasOtherFaces || std::ranges::any_of(touched_, hasOtherLoops);
  if (isRejoined) requireClosed(*this);
  closeCorners();
  trimTouchedFaces();
  requireSoundLoops(*this);
  if (checksRoom) requireRoom(*this);
  std::optional<PartLayout> layout;
  if (isRejoined) layout = layoutOf(*this);
  ModelChange change{.part = renumber()};
  if (change.part) change.part->layout = std::move(layout);
  for (auto& [id, draft] : touched_) {
    change.faces[id] = std::move(draft.face);
    change.compiled[id] = draft.compiled;
  }
  for (const int id : removed_) change.faces[id] = {.removed = true};
  return change;
}

}  // namespace trimlab

#include "core/step/parts.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/step/relations.hpp"

namespace trimlab {
namespace {

bool isMeshBody(const ReadBody& body) { return !body.faces.empty() && body.faces.front().mesh; }

Box3 roughBoundsOf(const ReadBody& body) {
  constexpr int steps = 8;
  Box3 bounds;
  for (const Face& face : body.faces) {
    if (face.mesh) bounds.add(face.surface.controlBounds());
    for (int loop = 0; loop < sizeOf(face.loops) && !face.mesh; ++loop) {
      for (const TrimCurve& trim : face.loops[loop]) {
        for (int step = 0; step < steps; ++step)
          bounds.add(face.surface.at(
              trim.curve.at(between(trim.curve.knots.start(), trim.curve.knots.end(), 1.0 * step / steps))));
      }
    }
  }
  return bounds;
}

/// AP242 can give one shape twice: exactly, and as triangles. The mesh then fills the box of an exact body, or of all.
std::vector<bool> findRepeatingMeshes(std::span<const ReadBody> bodies) {
  std::vector<bool> repeats(bodies.size());
  if (std::ranges::none_of(bodies, isMeshBody)) return repeats;
  std::vector<Box3> exact(1);
  for (const ReadBody& body : bodies) {
    if (isMeshBody(body)) continue;
    exact.push_back(roughBoundsOf(body));
    exact.front().add(exact.back());
  }
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const Box3 box = isMeshBody(bodies[i]) ? roughBoundsOf(bodies[i]) : Box3();
    repeats[i] = std::ranges::any_of(exact, [&](const Box3& other) {
      return !box.empty() &&
             glm::distance(box.min, other.min) + glm::distance(box.max, other.max) <= 0.1 * box.diagonal();
    });
  }
  return repeats;
}

void noteLosses(const ReadBody& body, const std::string& name, Document& document, ShapePart& result) {
  for (const PlannedFace& planned : body.plan.faces) {
    if (planned.fault.empty()) continue;
    document.warnings.push_back(fmt::format("face #{} is not drawn: {}", planned.id, planned.fault));
    ++result.lostFaces;
  }
  for (const std::string& fault : body.plan.faults)
    document.warnings.push_back(fmt::format("a body of '{}' is not drawn whole: {}", name, fault));
}

/// For planned faces that could not be read, so that those after them have the ids of their places in the file.
void holdPlaces(Document& document, const BodyPlan& plan, int first, int past) {
  for (int index = first; index < past; ++index) {
    document.model.faces.push_back({.removed = true});
    document.faceIds.push_back(plan.faces[index].id);
  }
}

void addBody(Document& document, const StepStyles& styles, int record, ReadBody& read, ShapePart& result) {
  Model& model = document.model;
  Part& part = model.parts.back();
  Body& body = part.bodies.emplace_back(std::move(read.plan.body));
  body.name = meaningfulName(body.name);
  body.shells.resize(read.plan.shells.size());
  int nextPlanned = 0;
  for (int i = 0; i < sizeOf(read.faces); ++i) {
    holdPlaces(document, read.plan, std::exchange(nextPlanned, read.origins[i] + 1), read.origins[i]);
    const PlannedFace& planned = read.plan.faces[read.origins[i]];
    const int id = sizeOf(model.faces);
    part.faces.push_back(id);
    document.faceIds.push_back(planned.id);
    body.shells[planned.shell].push_back(id);
    Face& face = model.faces.emplace_back(std::move(read.faces[i]));
    face.name = meaningfulName(face.name);
    if (face.name.empty()) face.name = fmt::format("face {}", part.faces.size());
    face.hidden = planned.hidden;
    face.colour = planned.ownColour;
    face.layers = styles.layersOf(planned.record);
    for (TrimLoop& loop : face.loops) {
      for (TrimCurve& trim : loop) trim.edge += trim.edge == TrimCurve::noEdge ? 0 : sizeOf(part.edges);
    }
    if (!styles.instanceStyles().empty()) {
      for (const int item : {planned.record, read.plan.shells[planned.shell], record}) {
        result.covered[item].push_back(id);
        if (item == planned.record || !face.colour) result.coloured[item].push_back(id);
      }
    }
    if (!face.colour) face.colour = planned.colour;
    if (!face.colour && !result.colour) face.colour = read.plan.colour;
  }
  holdPlaces(document, read.plan, nextPlanned, sizeOf(read.plan.faces));
  std::erase_if(body.shells, [](const std::vector<int>& shell) { return shell.empty(); });
  body.hidden = body.hidden && !body.curves.empty();
  for (Edge& edge : read.edges) part.edges.emplace_back(std::move(edge)).vertices += sizeOf(part.vertices);
  part.vertices.insert(part.vertices.end(), read.vertices.begin(), read.vertices.end());
}

}  // namespace

ShapePart addPartOfBodies(Document& document, const StepStyles& styles, const std::string& name,
                          std::span<const BodySource> sources, std::span<ReadBody> bodies, bool hasChildren) {
  ShapePart result;
  const std::vector<bool> repeats = findRepeatingMeshes(bodies);
  std::vector<int> kept, withFaces;
  for (int i = 0; i < sizeOf(bodies); ++i) {
    if (repeats[i]) continue;
    noteLosses(bodies[i], name, document, result);
    if (!bodies[i].faces.empty()) withFaces.push_back(i);
    if (!bodies[i].faces.empty() || !bodies[i].plan.body.curves.empty()) kept.push_back(i);
  }
  if (kept.empty()) {
    for (const ReadBody& body : bodies) holdPlaces(document, body.plan, 0, sizeOf(body.plan.faces));
    return result;
  }
  const auto hasFirstColour = [&](int i) { return bodies[i].plan.colour == bodies[withFaces.front()].plan.colour; };
  if (!hasChildren && !withFaces.empty() && std::ranges::all_of(withFaces, hasFirstColour))
    result.colour = bodies[withFaces.front()].plan.colour;
  if (!hasChildren && withFaces.size() == 1) result.onlyBody = sources[withFaces.front()].items.front();
  result.part = sizeOf(document.model.parts);
  document.model.parts.push_back({name});
  for (int i = 0; i < sizeOf(bodies); ++i) {
    if (std::ranges::binary_search(kept, i)) {
      addBody(document, styles, sources[i].items.front(), bodies[i], result);
    } else if (!repeats[i]) {
      holdPlaces(document, bodies[i].plan, 0, sizeOf(bodies[i].plan.faces));
    }
    bodies[i] = {};
  }
  return result;
}

}  // namespace trimlab

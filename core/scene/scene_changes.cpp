// The members of `Scene` that change its model.
#include <fmt/core.h>

#include <utility>

#include "core/brep/topology.hpp"
#include "core/model/stand_ins.hpp"
#include "core/scene/scene.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// A face that is edited by hand no longer follows from its mesh or its chart.
void dropOutdatedSources(Face& face, const Face& old) {
  if (old.kind == SurfaceKind::curve) throw Error("a loose curve cannot be edited");
  if (old.removed) throw Error("the face has been cut away");
  if (face.mesh && old.mesh == face.mesh && (face.surface != old.surface || face.loops != old.loops)) {
    face.mesh.reset();
    face.kind = SurfaceKind::spline;
  }
  if (face.chart && old.chart && face.chart->loops == old.chart->loops && face.loops != old.loops) face.chart.reset();
}

/// What a face was, if it is something else now.
std::shared_ptr<const Face> earlierForm(std::shared_ptr<const Face> known, const Face& old, const Face& now) {
  if (!known) known = std::make_shared<const Face>(old);
  return *known == now ? nullptr : known;
}

void exchangeEntry(std::map<int, std::shared_ptr<const Face>>& entries, int id, std::shared_ptr<const Face>& other) {
  std::swap(entries[id], other);
  if (!entries[id]) entries.erase(id);
}

std::shared_ptr<const Face> entryOf(const std::map<int, std::shared_ptr<const Face>>& entries, int id) {
  const auto entry = entries.find(id);
  return entry == entries.end() ? nullptr : entry->second;
}

}  // namespace

void Scene::replaceFace(int id, Face face) {
  ModelChange change;
  change.faces.emplace(id, std::move(face));
  apply(std::move(change));
}

void Scene::replaceFaces(std::map<int, Face> faces) { apply({std::move(faces)}); }

Scene::Revert Scene::apply(ModelChange change) {
  const Face none{.removed = true};
  Revert revert;
  revert.faceCount_ = sizeOf(model().faces);
  for (auto& [id, face] : change.faces) {
    const Face& old = change.part && id >= sizeOf(model().faces) ? none : model().faces.at(id);
    if (!change.part) dropOutdatedSources(face, old);
    Revert::FaceState& state = revert.faces_[id];
    state.compiled = face.removed ? std::make_shared<const CompiledFace>() : change.compiled[id];
    try {
      if (!state.compiled) state.compiled = compileDrawable(face);
    } catch (const Error& error) {
      if (change.faces.size() == 1) throw;
      throw Error(fmt::format("{}: {}", face.name, error.what()));
    }
    state.loaded = earlierForm(entryOf(loadedFaces_, id), old, face);
    if (!change.part) state.attached = earlierForm(entryOf(attachedFaces_, id), old, face);
    state.face = std::move(face);
    revert.faceCount_ = std::max(revert.faceCount_, id + 1);
  }
  revert.part_ = std::move(change.part);
  exchange(revert);
  return revert;
}

void Scene::exchange(Revert& revert) {
  std::vector<Face>& faces = document_.model.faces;
  const auto resize = [&](int count) {
    faces.resize(count, {.removed = true});
    compiled_.resize(count);
    faceRevisions_.resize(count);
  };
  const int oldCount = sizeOf(faces);
  resize(std::max(oldCount, revert.faceCount_));
  bool isRecoloured = false;
  for (auto& [id, state] : revert.faces_) {
    isRecoloured = isRecoloured || state.face.colour != faces[id].colour;
    std::swap(faces[id], state.face);
    std::swap(compiled_[id], state.compiled);
    exchangeEntry(loadedFaces_, id, state.loaded);
    exchangeEntry(attachedFaces_, id, state.attached);
    faceRevisions_[id] = revision_ = nextRevision();
  }
  resize(std::exchange(revert.faceCount_, oldCount));
  const bool isLaidOutAnew = revert.part_ && revert.part_->layout;
  if (revert.part_) exchangePart(*revert.part_);
  if (isLaidOutAnew || isRecoloured) noteChange();
}

void Scene::exchangePart(PartChange& change) {
  Part& part = document_.model.parts[change.part];
  change.edges.exchangeWith(part.edges);
  change.vertices.exchangeWith(part.vertices);
  if (!change.layout) return;
  std::swap(part.faces, change.layout->faces);
  std::swap(part.bodies, change.layout->bodies);
  const PlacementSet known(std::exchange(placements_, findPlacements()));
  hideAllBut([&](const FacePlacement& each) {
    return known.contains(each) ? isShown(each) : !isHidden(model(), each.face, model().instances[each.instance]);
  });
}

Model Scene::savedModel() const {
  Model saved = model();
  for (const auto& [id, before] : attachedFaces_) releaseMovedCurves(saved.faces[id], *before);
  removeCurveFaces(saved);
  return saved;
}

Model Scene::savedFaces(const std::vector<int>& ids) const {
  Model saved;
  saved.faces.resize(model().faces.size());
  for (const int id : ids) {
    saved.faces[id] = model().faces[id];
    if (isFreelyEdited(id)) releaseMovedCurves(saved.faces[id], lastAttached(id));
  }
  return saved;
}

const Face& Scene::lastAttached(int face) const {
  return isFreelyEdited(face) ? *attachedFaces_.at(face) : model().faces[face];
}

}  // namespace trimlab

#include "core/scene.hpp"

#include <fmt/core.h>

#include <atomic>

#include "core/error.hpp"
#include "core/parallel.hpp"

namespace trimlab {
namespace {

Revision nextRevision() {
  static std::atomic<Revision> last = 0;
  return ++last;
}

CompiledFace compileDrawable(const Face& face) {
  CompiledFace compiled = compileFace(face);
  if (compiled.grid.patches.empty()) throw Error("its trim loops enclose no part of its surface");
  return compiled;
}

}  // namespace

Scene::Scene(Document document)
    : document_(std::move(document)),
      loadedRevision_(nextRevision()),
      revision_(loadedRevision_),
      faceRevisions_(model().faces.size(), loadedRevision_) {
  compileAll();
  measure();
}

void Scene::compileAll() {
  compiled_.resize(model().faces.size());
  std::vector<std::string> faults(compiled_.size());
  forEachInParallel(sizeOf(compiled_), [&](int face) {
    try {
      compiled_[face] = compileDrawable(model().faces[face]);
    } catch (const Error& error) {
      faults[face] = error.what();
    }
  });
  for (const Part& part : model().parts) {
    for (int i = 0; i < sizeOf(part.faces); ++i) {
      const std::string& fault = faults[part.faces[i]];
      if (fault.empty()) continue;
      document_.warnings.push_back(fmt::format("face {} of '{}' is not drawn: {}", i + 1, part.name, fault));
    }
  }
  for (int instance = 0; instance < sizeOf(model().instances); ++instance) {
    for (const int face : model().parts[model().instances[instance].part].faces) {
      if (faults[face].empty()) {
        placements_.push_back({face, instance});
      } else {
        ++document_.skippedFaces;
      }
    }
  }
}

void Scene::measure() {
  // Only a face whose safe bounds reach past what is known so far can add to it, so few need to be sampled.
  for (const auto& [face, instance] : placements_) {
    const glm::dmat4& transform = model().instances[instance].modelFromPart;
    const Box3 safe = transformBox(transform, compiled_[face].bounds);
    const Box3 known = bounds_.grown(glm::dvec3(1e-9 * safe.diagonal()));
    if (known.contains(safe.min) && known.contains(safe.max)) continue;
    bounds_.add(sampledBounds(model().faces[face], compiled_[face], transform));
  }
}

void Scene::replaceFace(int id, Face face) {
  compiled_.at(id) = compileDrawable(face);
  document_.model.faces[id] = std::move(face);
  faceRevisions_[id] = revision_ = nextRevision();
}

void Scene::showOnly(const std::function<bool(const FacePlacement&)>& shows) {
  std::vector<FacePlacement> shown;
  std::set<FacePlacement> hidden;
  for (int instance = 0; instance < sizeOf(model().instances); ++instance) {
    for (const int face : model().parts[model().instances[instance].part].faces) {
      if (compiled_[face].grid.patches.empty()) continue;
      shows({face, instance}) ? shown.push_back({face, instance}) : void(hidden.insert({face, instance}));
    }
  }
  placements_ = std::move(shown);
  hidden_ = std::move(hidden);
  revision_ = nextRevision();
}

std::vector<int> FaceTracker::takeChanged(const Scene& scene) {
  std::vector<int> changed;
  if (sceneRevision_ == scene.revision()) return changed;
  sceneRevision_ = scene.revision();
  seen_.resize(scene.model().faces.size(), 0);
  for (int face = 0; face < sizeOf(seen_); ++face) {
    if (seen_[face] != scene.revisionOf(face)) changed.push_back(face);
    seen_[face] = scene.revisionOf(face);
  }
  return changed;
}

}  // namespace trimlab

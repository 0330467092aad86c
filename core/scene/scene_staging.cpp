// The members of `Scene` that dress a copy of it for drawing.
#include "core/scene/scene.hpp"

namespace trimlab {

void Scene::setCaps(std::vector<Cap> caps) {
  Model& model = document_.model;
  if (!capOwners_.empty()) {
    const int kept = sizeOf(model.faces) - sizeOf(capOwners_);
    placements_.resize(firstCap());
    model.faces.resize(kept);
    compiled_.resize(kept);
    faceRevisions_.resize(kept);
    loadedFaces_.erase(loadedFaces_.lower_bound(kept), loadedFaces_.end());
    model.parts.pop_back();
    model.instances.pop_back();
    opacities_.pop_back();
    capOwners_.clear();
  }
  if (!caps.empty()) {
    model.instances.push_back({.name = "caps", .part = sizeOf(model.parts)});
    model.parts.push_back({.name = "caps"});
    opacities_.push_back(1);
  }
  for (Cap& cap : caps) {
    const int id = sizeOf(model.faces);
    model.faces.push_back(std::move(cap.face));
    model.parts.back().faces.push_back(id);
    model.parts.back().bodies.push_back({.shells = {{id}}});
    compiled_.push_back(std::move(cap.compiled));
    faceRevisions_.push_back(nextRevision());
    loadedFaces_[id] = std::make_shared<const Face>(Face{.removed = true});
    placements_.push_back({id, sizeOf(model.instances) - 1});
    capOwners_.push_back(cap.instance);
  }
  noteChange();
}

void Scene::paint(const glm::vec3& colour) {
  paint_ = colour;
  noteChange();
}

void Scene::restroke(int face, std::shared_ptr<const CompiledFace> compiled) {
  compiled_[face] = std::move(compiled);
  faceRevisions_[face] = revision_ = nextRevision();
}

}  // namespace trimlab

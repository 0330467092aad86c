#include "core/scene/scene.hpp"

#include <fmt/core.h>

#include <atomic>

#include "core/model/joint_domain.hpp"
#include "core/support/error.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

bool followsItsChart(const Face& face, const FaceChart& chart) {
  try {
    return withChart(face, chart).loops == face.loops;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

Revision Scene::nextRevision() {
  static std::atomic<Revision> last = 0;
  return ++last;
}

Scene::Scene(Document document)
    : document_(std::move(document)),
      revision_(nextRevision()),
      loadRevision_(revision_),
      loadedFaceCount_(sizeOf(model().faces)),
      faceRevisions_(model().faces.size(), revision_) {
  if (model().placedFaceCount() > mostPlacements) {
    throw Error(fmt::format("its instances have {} faces, which is more than the limit of {}",
                            model().placedFaceCount(), mostPlacements));
  }
  opacities_.assign(model().instances.size(), 1);
  compileAll();
  fitBounds();
  noteChange();
}

void Scene::noteChange() {
  layoutRevision_ = revision_ = nextRevision();
  transparent_ = std::any_of(placements_.begin(), placements_.end(), [&](const FacePlacement& placement) {
    return isShown(placement) && shownColour(placement).a < 1;
  });
}

void Scene::compileAll() {
  compiled_.assign(model().faces.size(), std::make_shared<const CompiledFace>());
  std::vector<std::string> faults(compiled_.size());
  forEachInParallel(sizeOf(compiled_), [&](int face) {
    // A face whose own loops have been changed has left its joint domain.
    Rare<FaceChart>& chart = document_.model.faces[face].chart;
    if (chart && !followsItsChart(model().faces[face], *chart)) chart.reset();
    try {
      if (document_.unreadFaces.contains(face)) throw Error(document_.unreadFaces.at(face));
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
  placements_ = findPlacements();
  document_.skippedFaces += static_cast<int>(model().placedFaceCount()) - sizeOf(placements_);
  hideAllBut(
      [&](const FacePlacement& each) { return !isHidden(model(), each.face, model().instances[each.instance]); });
}

std::vector<FacePlacement> Scene::findPlacements() const {
  std::vector<FacePlacement> placements;
  for (int instance = 0; instance < sizeOf(model().instances); ++instance) {
    for (const int face : model().parts[model().instances[instance].part].faces) {
      if (!compiled(face).grid.patches.empty()) placements.push_back({face, instance});
    }
  }
  return placements;
}

void Scene::fitBounds() {
  bounds_ = {};
  // A face that is placed many times is sampled once.
  std::map<int, std::vector<glm::dvec3>> samples;
  constexpr std::size_t mostKept = 4096;
  // Only a face whose safe bounds reach past what is known so far can add to it, so few need to be sampled.
  for (const auto& [face, instance] : placements_) {
    if (!isShown({face, instance})) continue;
    const glm::dmat4& transform = model().instances[instance].modelFromPart;
    const Box3 safe = transformBox(transform, compiled(face).bounds);
    const Box3 known = bounds_.grown(glm::dvec3(1e-9 * safe.diagonal()));
    if (known.contains(safe.min) && known.contains(safe.max)) continue;
    if (samples.size() > mostKept) samples.clear();
    const auto [entry, isNew] = samples.try_emplace(face);
    if (isNew) entry->second = samplePoints(model().faces[face], compiled(face));
    const glm::dmat3 linear(transform);
    Box3 turned;
    for (const glm::dvec3& point : entry->second) turned.add(linear * point);
    if (!turned.empty()) bounds_.add({turned.min + glm::dvec3(transform[3]), turned.max + glm::dvec3(transform[3])});
  }
}

void Scene::hideAllBut(const std::function<bool(const FacePlacement&)>& shows) {
  std::vector<FacePlacement> hidden;
  std::ranges::copy_if(placements_, std::back_inserter(hidden), std::not_fn(shows));
  hidden_ = PlacementSet(std::move(hidden));
}

void Scene::showOnly(const std::function<bool(const FacePlacement&)>& shows) {
  hideAllBut(shows);
  noteChange();
}

void Scene::setOpacity(const glm::ivec2& instances, float opacity) {
  for (int instance = instances.x; instance < instances.y; ++instance) opacities_.at(instance) = opacity;
  noteChange();
}

Colour Scene::shownColour(const FacePlacement& placement) const {
  const Colour own = colourOf(model(), placement.face, model().instances[placement.instance]);
  return {paint_.value_or(glm::vec3(own)), own.a * opacities_[placement.instance]};
}

Scene Scene::copied(int copies) const {
  if (copies * std::max(model().placedFaceCount(), static_cast<std::int64_t>(model().faces.size())) > mostPlacements) {
    throw Error(fmt::format("{} copies have more than the limit of {} faces", copies, mostPlacements));
  }
  const int side = static_cast<int>(std::ceil(std::cbrt(copies) - 1e-9));
  const glm::dvec3 pitch = 1.1 * glm::max(bounds_.size(), 0.1 * bounds_.diagonal());
  Scene result = *this;
  std::vector<FacePlacement> hidden = hidden_.all();
  Model& all = result.document_.model;
  all.faces.reserve(copies * model().faces.size());
  result.compiled_.reserve(all.faces.capacity());
  for (int copy = 1; copy < copies; ++copy) {
    const glm::dvec3 shift = pitch * glm::dvec3(glm::ivec3(copy % side, copy / side % side, copy / side / side));
    for (const auto& [face, instance] : placements_)
      result.placements_.push_back({face + sizeOf(all.faces), instance + sizeOf(all.instances)});
    for (const auto& [face, instance] : hidden_.all())
      hidden.push_back({face + sizeOf(all.faces), instance + sizeOf(all.instances)});
    for (const auto& [id, face] : loadedFaces_) result.loadedFaces_[id + sizeOf(all.faces)] = face;
    for (const auto& [id, face] : attachedFaces_) result.attachedFaces_[id + sizeOf(all.faces)] = face;
    Model shifted = model();
    for (Instance& instance : shifted.instances) instance.modelFromPart[3] += glm::dvec4(shift, 0);
    all.append(std::move(shifted));
    for (const auto& face : compiled_) result.compiled_.push_back(std::make_shared<const CompiledFace>(*face));
    result.faceRevisions_.insert(result.faceRevisions_.end(), faceRevisions_.begin(), faceRevisions_.end());
    result.opacities_.insert(result.opacities_.end(), opacities_.begin(), opacities_.end());
    result.bounds_.add(bounds_.max + shift);
    result.document_.skippedFaces += document_.skippedFaces;
  }
  result.hidden_ = PlacementSet(std::move(hidden));
  result.noteChange();
  return result;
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

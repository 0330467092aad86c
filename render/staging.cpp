#include "render/staging.hpp"

#include "render/looks.hpp"

namespace trimlab {
namespace {

/// Whether some instance shows only some of its faces.
bool hidesPartly(const Scene& scene) {
  const auto differ = [&](const FacePlacement& a, const FacePlacement& b) {
    return a.instance == b.instance && scene.isShown(a) != scene.isShown(b);
  };
  return scene.hidesFaces() && std::ranges::adjacent_find(scene.placements(), differ) != scene.placements().end();
}

}  // namespace

const Scene& Staging::stage(const Scene& scene, const Camera& camera, const View& view, const Settings& settings) {
  Dress wanted{scene.revision(), showsAnalysis(settings), std::nullopt};
  if (settings.show == "gaps") wanted.joints = {settings.gapLimit, settings.tangentDegrees};
  const bool isCapped = camera.section && camera.caps;
  if (isCapped || wanted.isNeutral) {
    if (!copy_ || dress_ != wanted) dress(scene, wanted);
    cut(scene, isCapped ? Cut{camera.section, capToleranceFor(view, scene.bounds())} : Cut());
  } else {
    copy_.reset();
  }
  const Scene& staged = stagedOf(scene);
  const bool isOpen = (camera.section && !isCapped) || scene.hasTransparency() || settings.opacity < 1;
  settleTies(scene, staged, view, settings, isOpen);
  return staged;
}

std::optional<int> Staging::ownerOfCap(int placement) const {
  if (!copy_ || placement < copy_->firstCap() || placement >= sizeOf(copy_->placements())) return std::nullopt;
  return copy_->ownerOfCap(placement);
}

void Staging::dress(const Scene& scene, const Dress& wanted) {
  const std::optional<JointLimits> before = std::exchange(dress_, {}).joints;
  Scene& copy = copy_.emplace(scene);
  cut_ = {};
  if (wanted.isNeutral) copy.paint(glm::vec3(0.88F));
  if (wanted.joints != before) strokeTracker_ = {};
  if (wanted.joints) {
    strokeJoints(scene, *wanted.joints);
    for (const auto& [face, compiled] : stroked_) copy.restroke(face, compiled);
  }
  dress_ = wanted;
}

void Staging::strokeJoints(const Scene& scene, const JointLimits& limits) {
  std::vector<bool> isChanged(scene.model().faces.size());
  for (const int face : strokeTracker_.takeChanged(scene)) isChanged[face] = true;
  std::erase_if(stroked_,
                [&](const auto& entry) { return entry.first >= sizeOf(isChanged) || isChanged[entry.first]; });
  for (const Part& part : scene.model().parts) {
    if (std::ranges::none_of(part.faces, [&](int face) { return isChanged[face]; })) continue;
    for (auto& [face, compiled] : strokedByJoints(scene, part, limits)) stroked_[face] = std::move(compiled);
  }
}

void Staging::cut(const Scene& scene, const Cut& wanted) {
  if (wanted == cut_ || !copy_) return;
  if (wanted.section != cut_.section) caps_.clear();
  if (wanted.section && !caps_.contains(wanted.tolerance))
    caps_.emplace(wanted.tolerance, capMaker_.make(scene, *wanted.section, wanted.tolerance));
  copy_->setCaps(caps_[wanted.tolerance]);
  cut_ = wanted;
}

void Staging::settleTies(const Scene& scene, const Scene& staged, const View& view, const Settings& settings,
                         bool isOpen) {
  const bool hasSurfaces = showsAnalysis(settings) && settings.show != "gaps";
  const std::tuple now(staged.revision(), isOpen, view.isSeenFromCut(), settings.tolerancePixels, hasSurfaces,
                       view.isCut());
  if (looksFor_ == now) return;
  // In a plain view of a crowd, the search would take longer than many frames.
  const bool searches = isOpen || view.isCut() || scene.shownCount() < fewestOfACrowd;
  const bool seesInside = searches && (isOpen || hidesPartly(scene));
  if (const std::tuple source(scene.revision(), searches, seesInside); std::exchange(ownTiesFor_, source) != source)
    ownTies_ = searches ? findTies(scene, {seesInside, 0}) : std::vector<Tie>();
  std::vector<Tie> ties = ownTies_;
  if (staged.firstCap() < sizeOf(staged.placements()))
    std::ranges::copy(findTies(staged, {false, staged.firstCap()}), std::back_inserter(ties));
  hasCurvedTies_ = std::ranges::any_of(ties, &Tie::isCurved);
  // A step is more than rounding, or than the error of the finer triangles.
  constexpr float flatStepPixels = 0.03F;
  const auto curvedStepPixels = static_cast<float>(std::max(1.2 * toleranceShare() * settings.tolerancePixels, 0.03));
  looks_.update(staged,
                ties.empty() ? std::vector<float>()
                             : setbacksFor(staged, ties, view.isSeenFromCut(), flatStepPixels, curvedStepPixels),
                hasSurfaces);
  looksFor_ = now;
}

}  // namespace trimlab

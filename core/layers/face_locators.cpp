#include "core/layers/face_locators.hpp"

namespace trimlab {

void FaceLocators::follow(const Scene& scene) {
  scene_ = &scene;
  if (const std::pair now(scene.identity(), scene.revision()); std::exchange(version_, now) == now) return;
  locators_ = std::vector<Lazy<FaceLocator>>(scene.model().faces.size());
  faceBoxes_ = std::vector<Lazy<BoxTree>>(scene.model().parts.size());
}

const FaceLocator& FaceLocators::operator[](int face) const {
  Lazy<FaceLocator>& locator = locators_[face];
  std::call_once(locator.once, [&] {
    locator.value = std::make_unique<FaceLocator>(scene_->model().faces[face], scene_->compiled(face));
  });
  return *locator.value;
}

std::vector<int> FaceLocators::placementsTouching(int instance, const Box3& box) const {
  // Every instance of a part has its faces in the same order.
  const auto own = std::ranges::equal_range(scene_->placements(), instance, {}, &FacePlacement::instance);
  Lazy<BoxTree>& tree = faceBoxes_[scene_->model().instances[instance].part];
  std::call_once(tree.once, [&] {
    std::vector<Box3> boxes;
    for (const FacePlacement& placement : own) boxes.push_back(scene_->compiled(placement.face).bounds);
    tree.value = std::make_unique<BoxTree>(boxes);
  });
  std::vector<int> touching;
  const auto first = static_cast<int>(own.begin() - scene_->placements().begin());
  tree.value->forEachTouching(box, [&](int index) { touching.push_back(first + index); });
  return touching;
}

}  // namespace trimlab

#pragma once

#include "core/compile/small_form.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// The error in millimetres that keeps a tolerance wherever a picture of that size shows the whole scene. It is a power
/// of two, so that few edits or changes of size change it.
double overviewErrorOf(const Scene& scene, const glm::ivec2& size, double tolerancePixels);

/// Which small forms each face of a crowd keeps. One that is placed several times has them for each size. For all faces
/// those would take more memory than the model, so each of the others has one, for the views of the whole scene. Those
/// views have the most faces in sight.
class FormChoice {
 public:
  /// Adds the faces whose forms change to `changed`. With an `overviewError` of 0, no face has a form for the overview.
  void update(const Scene& scene, bool hasForms, double overviewError, std::vector<int>& changed);

  bool hasAny() const { return hasAny_; }
  /// From the coarsest to the finest.
  std::vector<SmallForm> make(const Scene& scene, int face) const;

 private:
  static constexpr float noForm = 0, eachSize = -1;

  /// For each face, one of those, or the error of its only form in its part's own millimetres.
  std::vector<float> errors_;
  bool hasAny_ = false;
};

}  // namespace trimlab

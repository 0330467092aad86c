#include "cuda/form_choice.hpp"

#include <cmath>

namespace trimlab {
namespace {

/// A face's only form has ever more cells to spare as the view moves away, since the cells that are needed go with
/// one over the allowed error. The form stops where the spare ones cost as much as a plan.
void limitToNearViews(SmallForm& form, const CompiledFace& compiled) {
  constexpr double cellsForOnePatch = 16;
  const double affordable = cellsForOnePatch * sizeOf(compiled.grid.patches);
  const double cells = (form.side.x - 1) * (form.side.y - 1);
  if (cells > affordable) form.mostAllowance = form.error * cells / (cells - affordable);
}

}  // namespace

double overviewErrorOf(const Scene& scene, const glm::ivec2& size, double tolerancePixels) {
  // With the usual angle of view, the nearest face is magnified this much more than the scene as a whole.
  constexpr double nearest = 1.5;
  const double error = tolerancePixels * scene.bounds().diagonal() / (nearest * std::min(size.x, size.y));
  return std::isnormal(error) ? std::exp2(std::ilogb(error)) : 0;
}

void FormChoice::update(const Scene& scene, bool hasForms, double overviewError, std::vector<int>& changed) {
  constexpr int fewestPlacementsForEachSize = 4;
  const Model& model = scene.model();
  std::vector<int> placed(model.faces.size());
  std::vector<double> stretches(placed.size());
  if (hasForms) {
    std::vector<double> ofInstances;
    ofInstances.reserve(model.instances.size());
    for (const Instance& instance : model.instances) ofInstances.push_back(greatestStretch(instance.modelFromPart));
    for (const auto& [face, instance] : scene.placements()) {
      ++placed[face];
      stretches[face] = std::max(stretches[face], ofInstances[instance]);
    }
  }
  errors_.resize(placed.size(), noForm);
  hasAny_ = false;
  for (int face = 0; face < sizeOf(placed); ++face) {
    float error = stretches[face] > 0 ? static_cast<float>(overviewError / stretches[face]) : noForm;
    if (placed[face] >= fewestPlacementsForEachSize) error = eachSize;
    if (std::exchange(errors_[face], error) != error) changed.push_back(face);
    hasAny_ = hasAny_ || error != noForm;
  }
}

std::vector<SmallForm> FormChoice::make(const Scene& scene, int face) const {
  const float error = errors_[face];
  const CompiledFace& compiled = scene.compiled(face);
  if (error == eachSize) return makeSmallForms(scene.model().faces[face], compiled);
  std::vector<SmallForm> forms;
  // In the overview, a smaller face is a point, and a larger one has too many pixels for a form.
  constexpr double mostErrorsAcross = 1024;
  const double size = compiled.bounds.diagonal();
  if (!(error < size && size <= mostErrorsAcross * error)) return forms;
  if (std::optional<SmallForm> form = makeSmallForm(scene.model().faces[face], compiled, error)) {
    limitToNearViews(*form, compiled);
    forms.push_back(std::move(*form));
  }
  return forms;
}

}  // namespace trimlab

// Solids whose measures follow from formulas. OpenCASCADE writes them as STEP, and trimlab reads that.
#pragma once

#include <string>
#include <vector>

#include "core/scene/scene.hpp"

namespace trimlab {

// Each is round the z axis. The cylinder and the cone stand on the origin, and the others are centred on it.
Model cylinderModel(double radius, double height);
Model coneModel(double bottomRadius, double topRadius, double height);
Model sphereModel(double radius);
Model torusModel(double ringRadius, double tubeRadius);
Model tubeModel(double outerRadius, double innerRadius, double height);

/// The model, with each of its instances moved.
Model movedBy(Model model, const glm::dmat4& transform);
Model movedBy(Model model, const glm::dvec3& offset);
Scene sceneOf(std::vector<Model> models);
/// Instances of a part on a grid, some of them mirrored.
Scene instancesOf(const std::string& source, int side);

}  // namespace trimlab

#pragma once

#include <trimlab/trimlab.hpp>
#include "core/solid/editor.hpp"

namespace trimlab {

struct CadModel::State {
  static constexpr int mostSteps = 1000;

  State(std::string modelName, Scene loaded) : name(std::move(modelName)), scene(std::move(loaded)) {}

  /// Of the one face.
  template <class Change>
  void edit(int id, const Change& change) {
    Face face = scene.model().faces.at(id);
    if (face.removed) throw Error("the face has been cut away");
    change(face);
    editor.apply({{{id, std::move(face)}}});
  }

  std::string name;
  Scene scene;
  EditHistory history{mostSteps};
  SolidEditor editor{scene, history};
};

using Vector3 = CadModel::Vector3;

inline glm::dvec3 vectorOf(const Vector3& vector) { return {vector[0], vector[1], vector[2]}; }

}  // namespace trimlab

#pragma once

#include <trimlab/trimlab.hpp>
#include "core/solid/editor.hpp"

namespace trimlab {

/// Throws std::out_of_range unless the model has it.
const Face& faceIn(const Model& model, int face);

struct CadModel::State {
  static constexpr int mostSteps = 1000;

  State(std::string modelName, Scene loaded) : name(std::move(modelName)), scene(std::move(loaded)) {}

  /// Of the one face.
  template <class Change>
  void edit(int id, const Change& change) {
    Face face = faceIn(scene.model(), id);
    if (face.removed) throw Error("the face has been cut away");
    change(face);
    editor.apply({{{id, std::move(face)}}});
  }

  bool isRemovedByEdit(int face) const {
    const bool isChanged = face >= scene.loadedFaceCount() || !scene.isAsLoaded(face) || removedBefore.contains(face);
    return isChanged && scene.model().faces[face].removed;
  }

  std::string name;
  Scene scene;
  /// Those of the file. A scene that is made from a snapshot would have only some.
  std::vector<std::string> warnings = scene.document().warnings;
  /// The faces that edits took away before the snapshot from which this was made.
  std::set<int> removedBefore;
  EditHistory history{mostSteps};
  SolidEditor editor{scene, history};
};

using Vector3 = CadModel::Vector3;

inline glm::dvec3 vectorOf(const Vector3& vector) { return {vector[0], vector[1], vector[2]}; }
inline Vector3 arrayOf(const glm::dvec3& vector) { return {vector.x, vector.y, vector.z}; }

inline Matrix4 rowsOf(const glm::dmat4& matrix) {
  Matrix4 rows;
  // Adding zero takes the sign from a negative one, which would only puzzle a reader.
  for (int index = 0; index < 16; ++index) rows[index / 4][index % 4] = matrix[index % 4][index / 4] + 0.0;
  return rows;
}

}  // namespace trimlab

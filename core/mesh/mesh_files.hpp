#pragma once

#include "core/mesh/part_mesh.hpp"

namespace trimlab {

struct ModelMesh {
  /// Each part within `deflection` millimetres in every instance.
  ModelMesh(const Scene& scene, double deflection);

  /// Binary, with every instance written out.
  std::string toStl() const;
  /// An object for each instance, with normals.
  std::string toObj() const;
  /// In metres with +Y up, as glTF demands, with colours and with each part stored once.
  std::string toGlb() const;
  /// One for each closed part whose mesh is not watertight.
  std::vector<std::string> warnings() const;

  const Model& model;
  std::vector<PartMesh> parts;
};

}  // namespace trimlab

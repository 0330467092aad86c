#pragma once

#include <trimlab/trimlab.hpp>
#include "core/scene/scene.hpp"

namespace trimlab {

struct CadModel::State {
  std::string name;
  Scene scene;

  template <class Change>
  void edit(int id, const Change& change) {
    Face face = scene.model().faces.at(id);
    change(face);
    scene.replaceFace(id, std::move(face));
  }
};

}  // namespace trimlab

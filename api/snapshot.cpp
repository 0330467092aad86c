// A snapshot is one line of JSON with what a .trimlab file forgets, and then such a file.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "api/model_state.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/model/stand_ins.hpp"

namespace trimlab {

std::string CadModel::snapshot() const {
  const Scene& scene = state_->scene;
  Model model = scene.savedModel();
  std::vector<int> vacant, removed;
  for (int face = 0; face < sizeOf(model.faces); ++face) {
    if (!model.faces[face].removed) continue;
    vacant.push_back(face);
    if (state_->isRemovedByEdit(face)) removed.push_back(face);
    // A file has no empty faces.
    model.faces[face] = {.surface = Surface::plane({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {{0, 0}, {1, 1}})};
  }
  const nlohmann::json notes{{"snapshot", 1},
                             {"name", state_->name},
                             {"warnings", state_->warnings},
                             {"entities", scene.document().faceIds},
                             {"faces", faceCount()},
                             {"vacant", vacant},
                             {"removed", removed},
                             {"curves", hasCurveFaces(scene.model())}};
  return notes.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n" + encodeTrimlab(model);
}

CadModel CadModel::fromSnapshot(const std::string& snapshot) try {
  const std::size_t endOfNotes = snapshot.find('\n');
  const nlohmann::json notes = nlohmann::json::parse(snapshot.substr(0, endOfNotes));
  if (notes.at("snapshot") != 1) throw Error("the snapshot is from a newer trimlab");
  Document document;
  Model& model = document.model = decodeTrimlab(snapshot.substr(endOfNotes + 1), &document.unreadFaces);
  for (const int face : notes.at("vacant")) model.faces.at(face) = {.removed = true};
  if (notes.at("curves")) addCurveFaces(model);
  model.faces.resize(std::clamp(notes.at("faces").get<int>(), sizeOf(model.faces), mostPlacements), {.removed = true});
  notes.at("entities").get_to(document.faceIds);
  CadModel restored(std::make_unique<State>(notes.at("name"), Scene(std::move(document))));
  notes.at("removed").get_to(restored.state_->removedBefore);
  notes.at("warnings").get_to(restored.state_->warnings);
  return restored;
} catch (const nlohmann::json::exception& error) {
  throw Error(fmt::format("it is no snapshot of a model: {}", error.what()));
}

}  // namespace trimlab

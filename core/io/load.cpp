#include "core/io/load.hpp"

#include <fmt/core.h>

#include "core/cad/read.hpp"
#include "core/demo/demos.hpp"
#include "core/error.hpp"
#include "core/io/cad_text.hpp"
#include "core/io/file.hpp"
#include "core/io/trimlab_file.hpp"

namespace trimlab {

namespace {

Document readDocument(const std::string& path, LoadProgress& progress) {
  std::string text = plainText(readFile(path));
  progress.begin("Parsing", 0.03);
  const std::size_t first = text.find_first_not_of(" \t\n");
  const bool isJson = first != std::string::npos && (text[first] == '{' || text.compare(first, 2, "//") == 0) &&
                      text.substr(0, 4096).find("ISO-10303-21;") == std::string::npos;
  if (isJson) return {decodeTrimlab(text), 0, {}, {}};
  return readCad(recogniseCadText(std::move(text)), path, progress);
}

}  // namespace

Scene loadScene(const std::string& name) {
  LoadProgress unwatched;
  return loadScene(name, unwatched);
}

Scene loadScene(const std::string& name, LoadProgress& progress) {
  if (isDemoName(name)) return Scene(makeDemo(name));
  try {
    Document document = readDocument(name, progress);
    progress.begin("Compiling", 0.9);
    Scene scene(std::move(document));
    if (!scene.placements().empty()) return scene;
    if (!scene.document().warnings.empty()) throw Error("nothing can be drawn: " + scene.document().warnings.front());
    throw Error("it has no surfaces (meshes, curves and points are not drawn)");
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace trimlab

#include "core/io/load.hpp"

#include <fmt/core.h>

#include "core/cad/read.hpp"
#include "core/demo/demos.hpp"
#include "core/error.hpp"
#include "core/io/cad_text.hpp"
#include "core/io/file.hpp"

namespace trimlab {

Scene loadScene(const std::string& name) {
  if (isDemoName(name)) return Scene(makeDemo(name));
  try {
    Scene scene(readCad(recogniseCadText(plainText(readFile(name))), name));
    if (!scene.placements().empty()) return scene;
    if (!scene.document().warnings.empty()) throw Error("nothing can be drawn: " + scene.document().warnings.front());
    throw Error("it has no surfaces (meshes, curves and points are not drawn)");
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace trimlab

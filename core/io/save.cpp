#include "core/io/save.hpp"

#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/mesh/mesh_files.hpp"
#include "core/scene/openings.hpp"
#include "core/step/write.hpp"
#include "core/support/error.hpp"

namespace trimlab {

std::string extensionOf(const std::filesystem::path& path) {
  std::string extension = path.extension();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension;
}

void requireSavable(const std::filesystem::path& path) {
  static const std::set<std::string> known{".trimlab", ".step", ".stp", ".stl", ".obj", ".glb"};
  if (known.contains(extensionOf(path))) return;
  throw UsageError(fmt::format("{}: the name should end in .trimlab, .step, .stp, .stl, .obj or .glb", path.string()));
}

Model storedModel(const Scene& scene) {
  Model model = scene.savedModel();
  dropRemovedFaces(model);
  return model;
}

std::vector<std::string> saveScene(const Scene& scene, const std::filesystem::path& path, double deflection) {
  requireSavable(path);
  const std::string extension = extensionOf(path);
  std::vector<std::string> warnings;
  std::string bytes;
  try {
    if (extension == ".trimlab") {
      bytes = encodeTrimlab(storedModel(scene));
    } else if (extension == ".step" || extension == ".stp") {
      bytes = encodeStep(scene, path.stem(), warnings);
    } else {
      const ModelMesh mesh(scene, deflection > 0 ? deflection : scene.bounds().diagonal() / 5000);
      warnings = mesh.warnings();
      bytes =
          extension == ".stl" ? encodeStl(mesh, warnings) : (extension == ".obj" ? encodeObj(mesh) : encodeGlb(mesh));
    }
  } catch (const Error& error) {
    throw Error(fmt::format("{}: cannot be written: {}", path.string(), error.what()));
  }
  for (const Opening& opening : findOpenings(scene)) warnings.push_back(describe(opening, scene.model()));
  writeFile(path, bytes);
  return warnings;
}

}  // namespace trimlab

#include "core/io/save.hpp"

#include <fmt/core.h>

#include "core/cad/write.hpp"
#include "core/error.hpp"
#include "core/io/file.hpp"
#include "core/io/trimlab_file.hpp"

namespace trimlab {

std::string extensionOf(const std::filesystem::path& path) {
  std::string extension = path.extension();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension;
}

void requireSavable(const std::filesystem::path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".trimlab" || extension == ".step" || extension == ".stp") return;
  throw UsageError(fmt::format("{}: the name should end in .trimlab, .step or .stp", path.string()));
}

void saveScene(const Scene& scene, const std::filesystem::path& path) {
  requireSavable(path);
  std::string text;
  try {
    text = extensionOf(path) == ".trimlab" ? encodeTrimlab(scene.model()) : encodeStep(scene, path.stem());
  } catch (const Error& error) {
    throw Error(fmt::format("{}: cannot be written: {}", path.string(), error.what()));
  }
  writeFile(path, text);
}

}  // namespace trimlab

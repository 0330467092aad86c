#include "core/io/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include "core/cad/read.hpp"
#include "core/demo/demos.hpp"
#include "core/io/cad_text.hpp"
#include "core/io/file.hpp"
#include "core/io/save.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/support/error.hpp"
#include "core/support/terminal.hpp"

namespace trimlab {

namespace {

/// Where a .trimlab file starts, below any lines of other text; npos for a file of another kind.
std::size_t startOfJson(std::string_view text) {
  const std::string_view head = text.substr(0, 4096);
  if (head.find("ISO-10303-21;") != std::string::npos) return std::string::npos;
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first != std::string::npos && (text[first] == '{' || text.substr(first, 2) == "//")) return 0;
  return head.find("\"trimlab\"") != std::string::npos ? head.find("\n{") : std::string::npos;
}

Document readDocument(const std::string& path, LoadProgress& progress) {
  std::string text = plainText(readFile(path));
  progress.begin("Parsing", 0.03);
  if (const std::size_t start = startOfJson(text); start != std::string::npos) {
    Document document;
    // Blank lines keep the line numbers in a message right.
    text.replace(0, start, std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(start), '\n'), '\n');
    document.model = decodeTrimlab(asUtf8(text), &document.unreadFaces);
    return document;
  }
  return readCad(recogniseCadText(std::move(text)), path, progress);
}

}  // namespace

bool hasNameOfModel(const std::filesystem::path& path) {
  static const std::set<std::string> known{".step", ".stp", ".stpz",    ".iges", ".igs",
                                           ".brep", ".rle", ".trimlab", ".gz"};
  return !path.filename().string().starts_with('.') && known.contains(extensionOf(path));
}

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
  } catch (const std::bad_alloc&) {
    throw Error(fmt::format("{}: there is not enough memory for it", name));
  }
}

void requireWhole(const Scene& scene, const std::string& name) {
  const std::vector<std::string>& warnings = scene.document().warnings;
  if (warnings.empty()) return;
  throw Error(fmt::format("{}: {}{}", name, warnings[0],
                          warnings.size() > 1 ? fmt::format(" (and {} more)", warnings.size() - 1) : ""));
}

void printWarnings(const std::vector<std::string>& warnings, const std::string& name) {
  for (const std::string& warning : warnings) warn(fmt::format("{}: {}", name, warning));
}

}  // namespace trimlab

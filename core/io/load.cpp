#include "core/io/load.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/brep/lumps.hpp"
#include "core/brep/source.hpp"
#include "core/cad/read.hpp"
#include "core/demo/demos.hpp"
#include "core/io/cad_text.hpp"
#include "core/io/encodings.hpp"
#include "core/io/file_text.hpp"
#include "core/io/save.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/model/stand_ins.hpp"
#include "core/step/audit.hpp"
#include "core/step/read.hpp"
#include "core/support/error.hpp"
#include "core/support/terminal.hpp"

namespace trimlab {

namespace {

constexpr std::size_t headBytes = 4096;

/// Where a .trimlab file starts, below any lines of other text; npos for a file of another kind.
std::size_t startOfJson(std::string_view text) {
  const std::string_view head = text.substr(0, headBytes);
  if (head.find("ISO-10303-21;") != std::string::npos) return std::string::npos;
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first != std::string::npos && (text[first] == '{' || text.substr(first, 2) == "//")) return 0;
  return head.find("\"trimlab\"") != std::string::npos ? head.find("\n{") : std::string::npos;
}

Document readThroughOcct(const std::string& text, const std::string& path, const LoadOptions& options,
                         LoadProgress& progress) {
  OcctReading reading = readWithOcct(recogniseCadText(text, options.encoding), path, progress);
  reading.document.original = std::make_shared<const std::string>(std::move(reading.original));
  separateLumps(reading.document.model);
  return std::move(reading.document);
}

Document readNatively(std::string_view text, const std::string& path, const LoadOptions& options,
                      LoadProgress& progress) {
  Document document = readStep(text, path, options, progress);
  separateLumps(document.model);
  return document;
}

/// `file` is as `FileText` gives it.
Document readDocument(std::string_view file, const std::string& path, const LoadOptions& options,
                      LoadProgress& progress) {
  progress.begin("Parsing", 0.03);
  const bool isJson = startOfJson(plainText(std::string(file.substr(0, headBytes)))) != std::string::npos;
  const std::optional<std::string_view> step = isJson ? std::nullopt : stepTextIn(file);
  std::string doubt;
  try {
    if (step && options.reader != Reader::occt) return readNatively(*step, path, options, progress);
  } catch (const Doubt& error) {
    if (options.reader == Reader::native)
      throw Error(fmt::format("the native reader cannot read it: {}", error.what()));
    doubt = error.what();
  }
  std::string text = plainText(std::string(file));
  Document document;
  if (const std::size_t start = startOfJson(text); start != std::string::npos) {
    // Blank lines keep the line numbers in a message right.
    text.replace(0, start, std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(start), '\n'), '\n');
    document.model = decodeTrimlab(asUtf8(text, options.encoding), &document.unreadFaces);
    return document;
  }
  document = readThroughOcct(text, path, options, progress);
  if (step && doubt.empty()) auditStep(*step, document, progress);
  if (!doubt.empty()) document.handovers.push_back("the whole file, because " + doubt);
  return document;
}

/// A file that shows nothing would be of no use, so all of it is shown then.
void applyOptions(Document& document, const LoadOptions& options) {
  Model& model = document.model;
  if (options.curves) addCurveFaces(model);
  const bool showsAny =
      model.placedFaceCount() > mostPlacements || std::ranges::any_of(model.instances, [&](const Instance& instance) {
        return std::ranges::any_of(model.parts[instance.part].faces,
                                   [&](int face) { return !isHidden(model, face, instance); });
      });
  if (!showsAny && !options.hidden && model.placedFaceCount() > 0)
    document.warnings.emplace_back("it marks everything invisible, so everything is shown");
  if (!showsAny || options.hidden) revealAll(model);
}

/// Every Error gets the name in front.
Scene sceneOf(const std::string& name, const LoadOptions& options, LoadProgress& progress,
              const std::function<Document()>& read) try {
  Document document = read();
  applyOptions(document, options);
  progress.begin("Compiling", 0.9);
  Scene scene(std::move(document));
  if (scene.shownCount() > 0) return scene;
  if (!scene.document().warnings.empty()) throw Error("nothing can be drawn: " + scene.document().warnings.front());
  throw Error(scene.model().parts.empty() ? "it has no surfaces" : "it has no surfaces; --curves=on draws its curves");
} catch (const Error& error) {
  throw Error(fmt::format("{}: {}", name, error.what()));
} catch (const std::bad_alloc&) {
  throw Error(fmt::format("{}: there is not enough memory for it", name));
}

}  // namespace

const std::vector<std::string>& readerNames() {
  static const std::vector<std::string> names{"auto", "native", "occt"};
  return names;
}

std::string nameOf(ReadBy readBy) {
  if (readBy == ReadBy::both) return "both";
  return readerNames()[static_cast<std::size_t>(readBy == ReadBy::native ? Reader::native : Reader::occt)];
}

bool hasNameOfModel(const std::filesystem::path& path) {
  static const std::set<std::string> known{".step", ".stp", ".stpz",    ".iges", ".igs",
                                           ".brep", ".rle", ".trimlab", ".gz"};
  return !path.filename().string().starts_with('.') && known.contains(extensionOf(path));
}

Scene loadScene(const std::string& name, const LoadOptions& options) {
  LoadProgress unwatched;
  return loadScene(name, unwatched, options);
}

Scene loadScene(const std::string& name, LoadProgress& progress, const LoadOptions& options) {
  if (isDemoName(name)) return Scene(makeDemo(name));
  return sceneOf(name, options, progress, [&] { return readDocument(FileText(name).view(), name, options, progress); });
}

Scene loadSceneFromBytes(std::string bytes, const std::string& name, const LoadOptions& options) {
  LoadProgress unwatched;
  return sceneOf(name, options, unwatched,
                 [&] { return readDocument(plainText(unpacked(std::move(bytes))), name, options, unwatched); });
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

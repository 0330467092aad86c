#include "core/step/read.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/io/cad_text.hpp"
#include "core/io/file_text.hpp"
#include "core/step/handover.hpp"
#include "core/step/nodes.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// What the files of one assembly share.
struct StepSession {
  const LoadOptions& options;
  LoadProgress& progress;
  /// The files that are being read, from the outermost.
  std::vector<std::filesystem::path> open;
  int filesRead = 0;
};

Document readStepFile(std::string_view text, const std::filesystem::path& path, StepSession& session);

std::vector<ReadBody> readBodies(const StepIndex& file, const StepStyles& styles,
                                 const std::vector<const BodySource*>& sources, LoadProgress& progress) {
  std::vector<ReadBody> bodies(sources.size());
  std::atomic<std::int64_t> faces = 0, done = 0;
  forEachInParallel(sizeOf(sources), [&](int i) {
    bodies[i].plan = planBody(file, styles, *sources[i]);
    faces += sizeOf(bodies[i].plan.faces);
    if (faces > mostPlacements) throw Error(fmt::format("it has more than the limit of {} faces", mostPlacements));
  });
  constexpr double start = 0.2, width = 0.6;
  progress.begin("Building the faces of", start);
  const auto tick = [&] {
    progress.requireWanted();
    progress.share = start + width * static_cast<double>(++done) / static_cast<double>(faces);
  };
  forEachInParallel(sizeOf(sources),
                    [&](int i) { bodies[i] = readBody(file, std::move(bodies[i].plan), sources[i]->units, tick); });
  return bodies;
}

/// The path as written if there is such a file, and otherwise the file of that name beside this one.
std::filesystem::path findReferredFile(std::string name, const std::filesystem::path& referrer) {
  std::ranges::replace(name, '\\', '/');
  const std::filesystem::path folder = referrer.parent_path();
  std::error_code unknown;
  return std::filesystem::exists(folder / name, unknown) ? folder / name
                                                         : folder / std::filesystem::path(name).filename();
}

Document readReferredFile(const std::filesystem::path& path, StepSession& session) {
  constexpr int deepest = 32, mostFiles = 100'000;
  std::error_code unknown;
  if (std::filesystem::exists(path, unknown) && !std::filesystem::is_regular_file(path, unknown))
    throw Error("it is no ordinary file");
  const auto isIt = [&](const std::filesystem::path& other) {
    return std::filesystem::equivalent(path, other, unknown);
  };
  if (std::ranges::any_of(session.open, isIt)) throw Error("it refers back to itself");
  if (sizeOf(session.open) > deepest || ++session.filesRead > mostFiles)
    throw Error("too many files refer to each other");
  const FileText contents(path);
  const std::optional<std::string_view> text = stepTextIn(contents.view());
  if (!text) throw Error("it is not valid STEP");
  Document document = readStepFile(*text, path, session);
  if (document.model.nodes.empty() && document.warnings.empty()) throw Error("it has no shapes");
  return document;
}

ForeignTree addReferredFile(Document& document, const std::filesystem::path& path, StepSession& session) {
  document.referredFiles.push_back(path);
  const std::size_t openFiles = session.open.size();
  try {
    Document other = readReferredFile(path, session);
    const std::string prefix = path.filename().string() + ": ";
    for (const std::string& warning : other.warnings) document.warnings.push_back(prefix + warning);
    for (const std::string& note : other.handovers) document.handovers.push_back(prefix + note);
    document.referredFiles.insert(document.referredFiles.end(), other.referredFiles.begin(), other.referredFiles.end());
    document.faceIds.insert(document.faceIds.end(), other.faceIds.begin(), other.faceIds.end());
    other.model.instances.clear();
    document.model.append(std::move(other.model));
    return {std::exchange(document.model.nodes, {}), other.skippedFaces};
  } catch (const Error& error) {
    session.progress.requireWanted();
    if (dynamic_cast<const Doubt*>(&error) != nullptr) throw Doubt(fmt::format("{}: {}", path.string(), error.what()));
    session.open.resize(openFiles);
    document.warnings.push_back(fmt::format("{}, to which it refers, is not drawn: {}", path.string(), error.what()));
    return {};
  }
}

Document readStepFile(std::string_view text, const std::filesystem::path& path, StepSession& session) {
  const StepIndex file(text, session.options.encoding, session.progress);
  Assembly assembly = readAssembly(file);
  const StepStyles styles(file);
  Document document{.warnings = file.faults()};
  document.warnings.insert(document.warnings.end(), assembly.warnings.begin(), assembly.warnings.end());
  std::vector<const BodySource*> sources;
  for (const Shape& shape : assembly.shapes) {
    for (const BodySource& source : shape.bodies) sources.push_back(&source);
  }
  std::vector<ReadBody> bodies = readBodies(file, styles, sources, session.progress);
  std::size_t faces = 0;
  for (int i = 0; i < sizeOf(bodies); ++i) {
    const std::string doubt = bodies[i].doubt;
    if (!doubt.empty() && session.options.reader == Reader::native) throw Doubt(doubt);
    if (!doubt.empty() && handOver(file, *sources[i], bodies[i], session.progress))
      document.handovers.push_back(fmt::format("body #{}, because of {}", file.idOf(sources[i]->items.front()), doubt));
    if (session.options.curves)
      document.warnings.insert(document.warnings.end(), bodies[i].curveFaults.begin(), bodies[i].curveFaults.end());
    faces += bodies[i].faces.size();
  }
  session.progress.begin("Converting", 0.8);
  document.model.faces.reserve(faces);
  std::vector<ShapePart> parts;
  std::map<std::string, ForeignTree> foreign;
  std::span rest(bodies);
  session.open.push_back(path);
  for (Shape& shape : assembly.shapes) {
    const std::string name = shape.name.empty() ? path.stem().string() : shape.name;
    parts.push_back(
        addPartOfBodies(document, styles, name, shape.bodies, rest.first(shape.bodies.size()), !shape.uses.empty()));
    rest = rest.subspan(shape.bodies.size());
    if (!shape.file.empty() && !foreign.contains(shape.file))
      foreign[shape.file] = addReferredFile(document, findReferredFile(shape.file, path), session);
  }
  session.open.pop_back();
  for (const int root : assembly.roots) {
    if (assembly.shapes[root].name.empty()) assembly.shapes[root].name = path.stem();
  }
  unfoldAssembly(document, assembly, styles, parts, foreign);
  return document;
}

/// A large mesh, or a face that OpenCASCADE splits, becomes several faces. The first keeps the place that it has in the
/// file, and the others go to the end, as do faces that the file does not have.
void moveExtraFacesToEnd(Document& document) {
  const std::vector<std::uint64_t> entities = document.faceIds;
  Model& model = document.model;
  std::vector<bool> isExtra(entities.size());
  for (const Part& part : model.parts) {
    for (int i = 0; i < sizeOf(part.faces); ++i) {
      const int face = part.faces[i];
      isExtra[face] = entities[face] == 0 || (i > 0 && entities[face] == entities[part.faces[i - 1]]);
    }
  }
  if (std::ranges::count(isExtra, true) == 0) return;
  std::vector<Face> faces(model.faces.size());
  std::vector<int> newIds(faces.size());
  int nextOwn = 0, nextExtra = static_cast<int>(std::ranges::count(isExtra, false));
  for (int face = 0; face < sizeOf(faces); ++face) {
    const int id = newIds[face] = isExtra[face] ? nextExtra++ : nextOwn++;
    faces[id] = std::move(model.faces[face]);
    document.faceIds[id] = entities[face];
  }
  model.faces = std::move(faces);
  renumberReferences(model, newIds);
}

}  // namespace

Document readStep(std::string_view text, const std::filesystem::path& path, const LoadOptions& options,
                  LoadProgress& progress) {
  StepSession session{options, progress};
  Document document = readStepFile(text, path, session);
  moveExtraFacesToEnd(document);
  document.readBy = document.handovers.empty() ? ReadBy::native : ReadBy::both;
  return document;
}

}  // namespace trimlab

#include "ui/editor/workbench.hpp"

#include "core/model/joint_domain.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

bool isWithin(const FacePlacement& placement, int instance, int face) {
  return placement.instance == instance && (face == Selection::none || placement.face == face);
}

std::string forShell(const std::string& word) {
  const auto isPlain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("/._-+=:,").find(letter) != std::string_view::npos;
  };
  if (std::all_of(word.begin(), word.end(), isPlain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

}  // namespace

void Pane::refresh(const Scene& scene, const Camera& camera, const glm::ivec2& size) {
  settings.size = size;
  if (isUpToDate(scene, camera)) return;
  revision_ = 0;
  try {
    stats = renderer.draw(scene, camera, settings, {.depths = true, .faces = true});
    copyPicture();
  } catch (const Error&) {
    settings = std::exchange(drawn_, {});
    throw;
  }
  revision_ = scene.revision();
  camera_ = camera;
  drawn_ = settings;
}

void Pane::copyPicture() {
  const std::optional<SharedImages> images = renderer.rasteriser().shareImages();
  if (!images) return copy_.reset();
  if (!copy_ || copy_->size() != settings.size) copy_.emplace(settings.size, Layers{.faces = true});
  copy_->copyFrom(*images);
}

glm::ivec2 Workbench::selectedPlacements() const {
  const std::vector<FacePlacement>& all = scene().placements();
  const auto isSelected = [&](const FacePlacement& placement) {
    return isWithin(placement, selection.instance, selection.face);
  };
  const auto first = std::find_if(all.begin(), all.end(), isSelected);
  return {first - all.begin(), std::find_if_not(first, all.end(), isSelected) - all.begin()};
}

void Workbench::select(int instance, int face) {
  if (instance != selection.instance || face != selection.face) selection = {.instance = instance, .face = face};
}

void Workbench::takeTool(Tool other) {
  tool = other;
  if (tool != Tool::trimPoints) selection.trimPoint.reset();
  if (tool != Tool::surfacePoints) selection.surfacePoint = Selection::none;
  if (tool == Tool::select || tool == Tool::trimPoints || tool == Tool::surfacePoints) selection.loop = Selection::none;
}

const Face& Workbench::trimmedFace() const {
  if (!selectedFace()->chart) return *selectedFace();
  if (const std::pair source(selection.face, scene().revision()); std::exchange(jointFaceSource_, source) != source)
    jointFace_ = jointFaceOf(scene().model(), selection.face);
  return jointFace_;
}

bool Workbench::editsSolid() const {
  if (options.isFree || selectedFace() == nullptr) return false;
  return model->editor.shouldAttach(scene().model().instances[selection.instance].part, selection.face);
}

void Workbench::beginDrag() {
  hold_ = {selection, *selectedFace(), trimmedFace()};
  model->editor.beginDrag(options.isFree ? std::nullopt : std::optional(selection.face));
}

void Workbench::endDrag() {
  if (model && showsPreview) model->editor.retractDrag();
  if (model) model->editor.endDrag();
  showsPreview = false;
  if (std::exchange(hold_, std::nullopt)) dropStaleSelection();
}

bool Workbench::perform(const std::function<std::string()>& operation) {
  const Selection before = std::exchange(selection, hold_ ? hold_->selection : selection);
  const bool isDone = attempt([&] { tell(operation()); });
  if (!isDone) selection = before;
  dropStaleSelection();
  return isDone;
}

void Workbench::dropStaleSelection() {
  if (selection.face >= sizeOf(scene().model().faces) || (selectedFace() != nullptr && selectedFace()->removed))
    selection = {};
  if (selectedFace() == nullptr) return;
  const std::vector<TrimLoop>& loops = trimmedFace().loops;
  if (selection.surfacePoint >= sizeOf(selectedFace()->surface.points)) selection.surfacePoint = Selection::none;
  if (selection.loop >= sizeOf(loops)) selection.loop = Selection::none;
  if (const std::optional<TrimPointId> id = selection.trimPoint;
      id && (id->loop >= sizeOf(loops) || id->curve >= sizeOf(loops[id->loop]) ||
             id->point >= sizeOf(loops[id->loop][id->curve].curve.points)))
    selection.trimPoint.reset();
}

void Workbench::undo() {
  model->history.undo(model->scene);
  // The loop and the points that were chosen may be others now.
  selection = {.instance = selection.instance, .face = selection.face};
  dropStaleSelection();
  tell("");
}

void Workbench::redo() {
  model->history.redo(model->scene);
  selection = {.instance = selection.instance, .face = selection.face};
  dropStaleSelection();
  tell("");
}

void Workbench::setVisible(int instance, int face, bool visible) {
  model->scene.showOnly([&](const FacePlacement& placement) {
    return isWithin(placement, instance, face) ? visible : scene().isShown(placement);
  });
}

void Workbench::isolate(int instance, int face) {
  model->scene.showOnly([&](const FacePlacement& placement) { return isWithin(placement, instance, face); });
}

void Workbench::fit(const std::optional<glm::dvec3>& from) {
  if (from) camera.eye = camera.target + *from * glm::distance(camera.eye, camera.target);
  Box3 shown;
  for (const auto& [face, instance] : scene().placements()) {
    if (!scene().isShown({face, instance})) continue;
    shown.add(transformBox(scene().model().instances[instance].modelFromPart, scene().compiled(face).bounds));
  }
  // The scene's own bounds are tighter, but are those before any edit.
  if (model->history.state() == 0)
    shown = shown.intersection(scene().bounds().grown(glm::dvec3(1e-9 * scene().bounds().diagonal())));
  camera =
      camera.fittedTo(shown.empty() ? scene().bounds() : shown, static_cast<double>(pictureSize.x) / pictureSize.y);
}

std::string Workbench::command() const {
  Settings settings = panes[0].settings;
  settings.eye = camera.eye;
  settings.target = camera.target;
  settings.up = camera.up;
  settings.fovDegrees = camera.fovDegrees;
  settings.orthographic = camera.orthographic;
  settings.section = camera.section;
  std::string line = "trimlab render " + forShell(model->name()) + " --output=picture.png ";
  // The flags hold the options of techniques that are not in use too, so all plug-ins are named.
  for (const std::string& file : registry().plugins) line += forShell("--plugin=" + file) + " ";
  return line + join(flagsFor(settings), " ");
}

void Workbench::tell(std::string text, bool isFault) {
  status = std::move(text);
  statusIsFault = isFault;
}

bool Workbench::attempt(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    tell(error.what(), true);
    return false;
  }
  return true;
}

}  // namespace trimlab

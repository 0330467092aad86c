#include "ui/editor/workbench.hpp"

#include "core/model/joint_domain.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

double aspectOf(const glm::ivec2& size) { return static_cast<double>(size.x) / size.y; }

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
  settings.up = camera.up;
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

glm::ivec2 Workbench::instancesOf(const Selection& chosen) const {
  if (chosen.group != Selection::none) return tree.entries()[chosen.group].instances;
  return chosen.instance == Selection::none ? glm::ivec2(0) : glm::ivec2(chosen.instance, chosen.instance + 1);
}

glm::ivec2 Workbench::placementsOf(const glm::ivec2& instances) const {
  const std::vector<FacePlacement>& all = scene().placements();
  const auto firstOf = [&](int instance) {
    return std::ranges::lower_bound(all, instance, {}, &FacePlacement::instance) - all.begin();
  };
  return {firstOf(instances.x), firstOf(instances.y)};
}

std::function<bool(const FacePlacement&)> Workbench::testFor(const Selection& chosen) const {
  std::set<int> faces;
  if (chosen.face != Selection::none) faces.insert(chosen.face);
  if (chosen.body != Selection::none) {
    const Part& part = scene().model().parts[scene().model().instances[chosen.instance].part];
    std::ranges::copy(part.bodies[chosen.body].faces(), std::inserter(faces, faces.end()));
  }
  return [faces = std::move(faces), range = instancesOf(chosen)](const FacePlacement& placement) {
    return placement.instance >= range.x && placement.instance < range.y &&
           (faces.empty() || faces.contains(placement.face));
  };
}

glm::ivec2 Workbench::selectedPlacements() const {
  glm::ivec2 range = placementsOf(instancesOf(selection));
  const auto isSelected = testFor(selection);
  while (range.x < range.y && !isSelected(scene().placements()[range.x])) ++range.x;
  while (range.x < range.y && !isSelected(scene().placements()[range.y - 1])) --range.y;
  return range;
}

int Workbench::selectedNode() const {
  return selection.instance == Selection::none ? selection.group : tree.nodeOf(selection.instance);
}

Feature Workbench::selectedFeature() const {
  const glm::dvec2 uv = selection.uv.value_or(scene().compiled(selection.face).grid.domain().centre());
  const glm::dvec3 point =
      transformPoint(scene().model().instances[selection.instance].modelFromPart, selectedFace()->surface.at(uv));
  return {Feature::Kind::face, {selection.face, selection.instance}, point, {}, uv};
}

void Workbench::select(int instance, int face) {
  const bool isWider = selection.group != Selection::none || selection.body != Selection::none;
  if (isWider || instance != selection.instance || face != selection.face)
    selection = {.instance = instance, .face = face};
}

void Workbench::takeTool(Tool other) {
  tool = other;
  if (tool != Tool::measure) dimensions = {};
  if (tool == Tool::measure) selection = {};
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
  dimensions = {};
  selection.body = Selection::none;
  selection.uv.reset();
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

void Workbench::setVisible(const Selection& chosen, bool visible) {
  model->scene.showOnly([&, isChosen = testFor(chosen)](const FacePlacement& placement) {
    return isChosen(placement) ? visible : scene().isShown(placement);
  });
}

void Workbench::isolate(const Selection& chosen) {
  model->scene.showOnly(testFor(chosen));
  fit();
}

const Box3& Workbench::shownBounds() const {
  if (std::exchange(shownBoundsRevision_, scene().revision()) == scene().revision()) return shownBounds_;
  Box3 shown;
  for (const auto& [face, instance] : scene().placements()) {
    if (!scene().isShown({face, instance})) continue;
    shown.add(transformBox(scene().model().instances[instance].modelFromPart, scene().compiled(face).bounds));
  }
  // The scene's own bounds are tighter, but are those before any edit.
  if (model->history.state() == 0)
    shown = shown.intersection(scene().bounds().grown(glm::dvec3(1e-9 * scene().bounds().diagonal())));
  return shownBounds_ = shown.empty() ? scene().bounds() : shown;
}

void Workbench::fit() { camera = camera.fittedTo(shownBounds(), aspectOf(pictureSize)); }

void Workbench::lookFrom(std::string_view side) {
  camera = camera.lookingFrom(side, shownBounds(), aspectOf(pictureSize));
}

void Workbench::reframe(const glm::ivec2& size) {
  const auto distanceFor = [&](const glm::ivec2& each) {
    const Camera fitted = camera.fittedTo(shownBounds(), aspectOf(each), false);
    return glm::distance(fitted.eye, fitted.target);
  };
  camera.eye = glm::mix(camera.target, camera.eye, distanceFor(size) / distanceFor(pictureSize));
}

Settings Workbench::settingsOfPicture() const {
  Settings settings = panes[0].settings;
  settings.size = savedSize.value_or(pictureSize);
  settings.view = Settings().view;
  // The field of view is measured upwards, so a narrower picture needs more distance.
  const double further = aspectOf(pictureSize) / aspectOf(settings.size);
  settings.eye = further > 1 ? glm::mix(camera.target, camera.eye, further) : camera.eye;
  settings.target = camera.target;
  settings.up = camera.up;
  settings.fovDegrees = camera.fovDegrees;
  settings.orthographic = camera.orthographic;
  settings.section = camera.section;
  settings.cap = camera.caps;
  return settings;
}

std::string Workbench::command() const {
  const Settings settings = settingsOfPicture();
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

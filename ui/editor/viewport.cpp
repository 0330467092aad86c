#include "ui/editor/viewport.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include "experiments/motion.hpp"
#include "ui/editor/joint_canvas.hpp"
#include "ui/editor/marks/legend.hpp"
#include "ui/editor/marks/window_pen.hpp"
#include "ui/editor/review/axes.hpp"

namespace trimlab {
namespace {

using Mode = Presentation::Mode;

/// A turntable: round `up`, and then over it as far as the poles.
Camera turnedBy(Camera camera, const glm::dvec2& radians) {
  constexpr double nearPole = 1e-4;
  const glm::dmat3 axes = View(camera, {1, 1}, {}).rotation;
  const glm::dvec3 offset = camera.eye - camera.target;
  const double polar = std::acos(std::clamp(glm::dot(glm::normalize(offset), glm::normalize(camera.up)), -1.0, 1.0));
  const double tilt = std::clamp(polar - radians.y, nearPole, glm::pi<double>() - nearPole) - polar;
  camera.eye = camera.target + transformPoint(glm::rotate(glm::dmat4(1), tilt, glm::dvec3(1, 0, 0) * axes), offset);
  return camera.orbited(-radians.x);
}

}  // namespace

bool Viewport::isReady() const {
  return bench_.model && bench_.panes[0].hasPicture() && bench_.panes[paneCount() - 1].hasPicture();
}

glm::dvec2 Viewport::pointerPixel() const {
  const glm::dvec2 offset = fromIm(ImGui::GetMousePos()) - corner_ + 0.5;
  return {std::fmod(offset.x, bench_.pictureSize.x), bench_.pictureSize.y - offset.y};
}

void Viewport::zoom(double notches) {
  const Renderer& renderer = bench_.panes[0].renderer;
  const View& view = renderer.view();
  Camera& camera = bench_.camera;
  const double distance = glm::distance(camera.eye, camera.target);
  const std::optional<PixelHit> hit = renderer.hitAt(glm::ivec2(pointerPixel()));
  const double depth = hit && !camera.orthographic ? hit->depth : distance;
  // The target comes to the depth of what is under the pointer, so that turning and panning keep pace.
  Camera closer = camera;
  closer.target = glm::mix(camera.eye, camera.target, depth / distance);
  closer = zoomedTowards(closer, view.unproject(pointerPixel(), depth), std::pow(1.25, notches));
  // The only limit is a double's precision.
  const double size = bench_.scene().bounds().diagonal() + glm::length(camera.target);
  const double reach = glm::distance(closer.eye, closer.target);
  if (reach > 1e-12 * size && reach < 1e6 * size) camera = closer;
}

void Viewport::navigate(bool leftIsFree) {
  const ImGuiIO& io = ImGui::GetIO();
  const glm::dvec2 delta = fromIm(io.MouseDelta);
  Camera& camera = bench_.camera;
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) zoom(io.MouseWheel);
  const bool left = leftIsFree && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 3);
  if (ImGui::IsItemActive() && delta != glm::dvec2(0)) {
    if (ImGui::IsMouseDown(ImGuiMouseButton_Right) || ImGui::IsMouseDown(ImGuiMouseButton_Middle) ||
        (left && io.KeyShift)) {
      const View& view = bench_.panes[0].renderer.view();
      const glm::dvec3 shift = glm::dvec3(-delta.x, delta.y, 0) * view.rotation /
                               view.magnification(glm::distance(camera.eye, camera.target));
      camera.eye += shift;
      camera.target += shift;
    } else if (left) {
      camera = turnedBy(camera, delta * (0.12 / em(1)));
    }
  }
  const bool clicked =
      ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(ImGuiMouseButton_Left) && io.MouseDragMaxDistanceSqr[0] < 9;
  if (!leftIsFree || !clicked) return;
  if (bench_.tool == Tool::measure) return measure();
  bench_.isEditing() ? pickFace() : select();
}

std::optional<FacePlacement> Viewport::placementAtPointer() const {
  const std::optional<PixelHit> hit = bench_.panes[0].renderer.hitAt(glm::ivec2(pointerPixel()));
  if (!hit || hit->placement >= sizeOf(bench_.scene().placements())) return std::nullopt;
  return bench_.scene().placements()[hit->placement];
}

void Viewport::pickFace() {
  const FacePlacement placement = placementAtPointer().value_or(FacePlacement{Selection::none, Selection::none});
  bench_.select(placement.instance, placement.face);
}

void Viewport::select() {
  const Renderer& renderer = bench_.panes[0].renderer;
  const std::optional<PixelHit> hit = renderer.hitAt(glm::ivec2(pointerPixel()));
  if (const std::optional<int> owner = hit ? renderer.ownerOfCap(hit->placement) : std::nullopt)
    return bench_.select(*owner, Selection::none);
  const std::optional<FacePlacement> placement = placementAtPointer();
  // The only part of a model needs no click of its own.
  if (placement && placement->instance != bench_.selection.instance && bench_.scene().model().instances.size() > 1)
    return bench_.select(placement->instance, Selection::none);
  pickFace();
  if (const std::optional<Feature> face = faceAtPixel(bench_.scene(), renderer, pointerPixel()))
    bench_.selection.uv = face->uv;
}

void Viewport::hover() {
  hovered_.reset();
  const bool isMoving = ImGui::IsItemActive() && ImGui::GetIO().MouseDelta.x != 0;
  if (bench_.tool != Tool::measure || !ImGui::IsItemHovered() || isMoving) return;
  bench_.attempt([&] { hovered_ = picker_.pick(bench_.scene(), bench_.panes[0].renderer, pointerPixel(), em(0.35F)); });
  if (hovered_ && ImGui::GetIO().KeyCtrl) hovered_->kind = Feature::Kind::part;
}

void Viewport::measure() {
  hover();
  if (!hovered_) bench_.dimensions = {};
  bench_.attempt([&] {
    if (hovered_) bench_.dimensions.add(bench_.scene(), *hovered_);
    bench_.tell(bench_.dimensions.summary());
  });
}

glm::ivec2 Viewport::placementsOf(const Feature& feature) const {
  const glm::ivec2 ofPart = bench_.placementsOf({feature.placement.instance, feature.placement.instance + 1});
  if (feature.kind != Feature::Kind::face) return feature.kind == Feature::Kind::part ? ofPart : glm::ivec2(0);
  const auto all = bench_.scene().placements().begin();
  const auto own = std::find(all + ofPart.x, all + ofPart.y, feature.placement) - all;
  return {own, own + 1};
}

void Viewport::withCanvases(const Face& face,
                            const std::function<void(const SurfaceCanvas&, const Canvas&)>& use) const {
  const glm::dmat4& modelFromPart = bench_.scene().model().instances[bench_.selection.instance].modelFromPart;
  const View& view = bench_.panes[0].renderer.view();
  const SurfaceCanvas canvas(face.surface, modelFromPart, view, corner_);
  if (!face.chart) return use(canvas, canvas);
  use(canvas, JointCanvas(bench_.scene().model(), bench_.selection.face, modelFromPart, view, corner_));
}

bool Viewport::handleTools() {
  const bool isPressed = isToolPressed() && bench_.isEditing();
  // With nothing selected, a tool takes the face that it is pressed on. That of faces always does.
  if (isPressed && (bench_.selectedFace() == nullptr || (bench_.tool == Tool::moveFace && placementAtPointer())))
    pickFace();
  if (bench_.selectedFace() == nullptr) return false;
  const bool isOnFace =
      isPressed && placementAtPointer() == FacePlacement{bench_.selection.face, bench_.selection.instance};
  bool isBusy = false;
  withCanvases(bench_.baseFace(), [&](const SurfaceCanvas& canvas, const Canvas& loops) {
    isBusy = spaceTools_.handle(canvas, isOnFace) || trimTools_.handle(loops, bench_.tool);
  });
  return isBusy;
}

void Viewport::drawTools() {
  ImGui::PushClipRect(toIm(corner_), toIm(corner_ + glm::dvec2(bench_.pictureSize)), true);
  openEdges_.draw(bench_, bench_.panes[0].renderer.view(), corner_);
  if (bench_.selectedFace() != nullptr) {
    withCanvases(*bench_.selectedFace(), [&](const SurfaceCanvas& canvas, const Canvas& loops) {
      spaceTools_.draw(canvas);
      trimTools_.draw(loops, bench_.tool, &canvas);
    });
  }
  drawMarks();
  ImGui::PopClipRect();
}

void Viewport::drawMarks() {
  const View& view = bench_.panes[0].renderer.view();
  WindowPen pen(corner_);
  if (hovered_) drawFeature(pen, view, *hovered_, palette::hover);
  bench_.dimensions.draw(pen, view);
  if (hasLegend(bench_.panes[0].settings)) drawLegend(pen, bench_.panes[0].settings, bench_.scene().bounds());
  sectionHandle_.draw(view, corner_);
  drawAxes(view, corner_);
}

bool Viewport::dragWipe() {
  Presentation& presentation = bench_.presentation;
  const double offset = ImGui::GetMousePos().x - corner_.x;
  const bool isOver = presentation.mode == Mode::wipe && ImGui::IsItemHovered() &&
                      isWithinReach(std::abs(offset - presentation.wipe * bench_.pictureSize.x));
  if (isOver || wiping_) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  if (wiping_) presentation.wipe = static_cast<float>(std::clamp(offset / bench_.pictureSize.x, 0.02, 0.98));
  const bool was = wiping_;
  wiping_ = (wiping_ || (isOver && ImGui::IsItemClicked())) && ImGui::IsMouseDown(ImGuiMouseButton_Left);
  return was || wiping_;
}

void Viewport::drawLabels() const {
  const Presentation& presentation = bench_.presentation;
  if (presentation.mode == Mode::single) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const double share = presentation.mode == Mode::sideBySide ? 1 : presentation.wipe;
  const glm::dvec2 top = corner_ + glm::dvec2(share * bench_.pictureSize.x, 0);
  if (presentation.mode != Mode::difference)
    list.AddLine(toIm(top), toIm(top + glm::dvec2(0, bench_.pictureSize.y)), palette::accent, em(0.12F));
  for (int side = 0; side < 2; ++side) {
    const Settings settings = bench_.panes[side].resolvedSettings();
    const std::string label = (side == 0 ? "A: " : "B: ") + settings.surface + ", " + settings.trim;
    const glm::dvec2 size = fromIm(ImGui::CalcTextSize(label.c_str()));
    drawLabel(top + glm::dvec2(side == 0 ? -size.x - em(1) : em(1), em(0.8F)), label, palette::ink);
  }
}

void Viewport::show() {
  corner_ = glm::round(fromIm(ImGui::GetCursorScreenPos()));
  const glm::dvec2 room = glm::max(fromIm(ImGui::GetContentRegionAvail()), 16.0);
  const bool isSideBySide = bench_.presentation.mode == Mode::sideBySide;
  const glm::ivec2 size = glm::ivec2(room) / glm::ivec2(isSideBySide ? 2 : 1, 1);
  if (std::exchange(wasSideBySide_, isSideBySide) != isSideBySide && bench_.model) bench_.reframe(size);
  bench_.pictureSize = size;
  ImGui::InvisibleButton(
      "view", toIm(room),
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  if (!bench_.model) {
    const char* text = "Drop a STEP, IGES, BREP or .trimlab file here, or press Ctrl+O";
    ImGui::GetWindowDrawList()->AddText(toIm(corner_ + (room - fromIm(ImGui::CalcTextSize(text))) / 2.0),
                                        ImGui::GetColorU32(ImGuiCol_TextDisabled), text);
    return;
  }
  if (isReady()) {
    const View& view = bench_.panes[0].renderer.view();
    navigate(!dragWipe() && !sectionHandle_.handle(view, corner_) &&
             !(!bench_.isDragging() && handleAxes(bench_, view, corner_)) && !handleTools());
  }
  for (int side = 0; side < paneCount(); ++side) {
    bench_.attempt([&] { bench_.panes[side].refresh(bench_.scene(), bench_.camera, bench_.pictureSize); });
  }
  if (!isReady()) return;
  hover();
  drawTools();
  drawLabels();
}

void Viewport::present(const glm::ivec2& windowSize) const {
  constexpr std::array<float, 4> white{1, 1, 1, 1};
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  glClearBufferfv(GL_COLOR, 0, white.data());
  if (!isReady()) return;
  Presentation presentation = bench_.presentation;
  // A tint would change what these colours mean.
  const std::string& show = bench_.panes[0].settings.show;
  if (show != "curvature" && show != "draft" && show != "normals" && show != "cost") {
    presentation.selected = bench_.selectedPlacements();
    const std::vector<Feature> measured = bench_.dimensions.features();
    for (int i = 0; i < sizeOf(measured); ++i) presentation.marked[i] = placementsOf(measured[i]);
    if (hovered_) presentation.marked[2] = placementsOf(*hovered_);
  }
  const RenderTarget& first = bench_.panes[0].target();
  presenter_.draw(first, bench_.panes[paneCount() - 1].target(), {corner_.x, windowSize.y - corner_.y - first.size().y},
                  presentation);
}

}  // namespace trimlab

#include "ui/editor/viewport.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include "experiments/motion.hpp"
#include "ui/editor/joint_canvas.hpp"
#include "ui/editor/look.hpp"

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
  if (leftIsFree && clicked) pick();
}

std::optional<FacePlacement> Viewport::placementAtPointer() const {
  const std::optional<PixelHit> hit = bench_.panes[0].renderer.hitAt(glm::ivec2(pointerPixel()));
  if (!hit || hit->placement >= sizeOf(bench_.scene().placements())) return std::nullopt;
  return bench_.scene().placements()[hit->placement];
}

void Viewport::pick() {
  const FacePlacement placement = placementAtPointer().value_or(FacePlacement{Selection::none, Selection::none});
  bench_.select(placement.instance, placement.face);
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
  const bool isPressed = isToolPressed() && bench_.tool != Tool::select;
  // With nothing selected, a tool takes the face that it is pressed on. That of faces always does.
  if (isPressed && (bench_.selectedFace() == nullptr || (bench_.tool == Tool::moveFace && placementAtPointer())))
    pick();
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
  ImGui::PopClipRect();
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

void Viewport::drawAxes() const {
  constexpr std::array<ImU32, 3> colours{IM_COL32(205, 60, 60, 255), IM_COL32(50, 150, 70, 255),
                                         IM_COL32(50, 100, 210, 255)};
  const glm::dvec2 origin = corner_ + glm::dvec2(em(3.2F), bench_.pictureSize.y - em(3.2F));
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec2 arm = glm::dvec2(bench_.panes[0].renderer.view().rotation[axis]) * glm::dvec2(em(1.8F), -em(1.8F));
    ImGui::GetWindowDrawList()->AddLine(toIm(origin), toIm(origin + arm), colours[axis], em(0.12F));
    const std::string name(1, static_cast<char>('X' + axis));
    ImGui::GetWindowDrawList()->AddText(toIm(origin + 1.35 * arm - glm::dvec2(em(0.28F), em(0.5F))), colours[axis],
                                        name.c_str());
  }
}

void Viewport::show() {
  corner_ = glm::round(fromIm(ImGui::GetCursorScreenPos()));
  const glm::dvec2 room = glm::max(fromIm(ImGui::GetContentRegionAvail()), 16.0);
  bench_.pictureSize = glm::ivec2(room) / glm::ivec2(bench_.presentation.mode == Mode::sideBySide ? 2 : 1, 1);
  ImGui::InvisibleButton(
      "view", toIm(room),
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  if (!bench_.model) {
    const char* text = "Drop a STEP, IGES, BREP or .trimlab file here, or press Ctrl+O";
    ImGui::GetWindowDrawList()->AddText(toIm(corner_ + (room - fromIm(ImGui::CalcTextSize(text))) / 2.0),
                                        ImGui::GetColorU32(ImGuiCol_TextDisabled), text);
    return;
  }
  if (isReady()) navigate(!dragWipe() && !handleTools());
  for (int side = 0; side < paneCount(); ++side) {
    bench_.attempt([&] { bench_.panes[side].refresh(bench_.scene(), bench_.camera, bench_.pictureSize); });
  }
  if (!isReady()) return;
  drawTools();
  drawLabels();
  drawAxes();
}

void Viewport::present(const glm::ivec2& windowSize) const {
  constexpr std::array<float, 4> white{1, 1, 1, 1};
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  glClearBufferfv(GL_COLOR, 0, white.data());
  if (!isReady()) return;
  Presentation presentation = bench_.presentation;
  if (bench_.panes[0].settings.show == "shaded" || bench_.panes[0].settings.show == "wireframe")
    presentation.selected = bench_.selectedPlacements();
  const RenderTarget& first = bench_.panes[0].target();
  presenter_.draw(first, bench_.panes[paneCount() - 1].target(), {corner_.x, windowSize.y - corner_.y - first.size().y},
                  presentation);
}

}  // namespace trimlab

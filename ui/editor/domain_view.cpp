#include "ui/editor/domain_view.hpp"

#include <fmt/core.h>

#include "core/model/joint_domain.hpp"
#include "ui/editor/imgui_input.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

/// The borders of the charts of a face's joint domain, in that domain.
Sketch sketchOfCharts(const Model& model, int face) {
  constexpr int stepsPerSide = 16;
  const std::vector<int> joined = facesJoinedTo(model, face);
  const Box2 domain = jointFaceOf(model, face).surface.domain();
  const std::array<glm::dvec2, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  Sketch sketch{.caption = fmt::format("The joint domain of {} patches. Its loops trim them all.", joined.size())};
  for (const int id : joined) {
    const auto pointAt = [&](int side, double step) {
      const glm::dvec2 unit = glm::mix(corners[side], corners[side + 1], step / stepsPerSide);
      return (glm::dvec2(chartOf(model.faces[id]).map.at(unit)) - domain.min) / domain.size();
    };
    for (int i = 0; i < 4 * stepsPerSide; ++i)
      sketch.lines.push_back(
          {pointAt(i / stepsPerSide, i % stepsPerSide), pointAt(i / stepsPerSide, i % stepsPerSide + 1)});
  }
  return sketch;
}

}  // namespace

Box2 DomainView::sketchedDomain() const {
  return bench_.selectedFace()->chart ? bench_.trimmedFace().surface.domain()
                                      : bench_.scene().compiled(face_).grid.domain();
}

std::optional<glm::dvec2> DomainView::toScreen(const glm::dvec2& uv) const {
  const glm::dvec2 share = (uv - window_.min) / window_.size();
  return screen_.min + glm::dvec2(share.x, 1 - share.y) * screen_.size();
}

glm::dvec2 DomainView::toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& /*guess*/) const {
  const glm::dvec2 share = (screen - screen_.min) / screen_.size();
  return window_.min + glm::dvec2(share.x, 1 - share.y) * window_.size();
}

void DomainView::navigate(bool leftIsFree) {
  const ImGuiIO& io = ImGui::GetIO();
  const glm::dvec2 pointer = toDomain(fromIm(io.MousePos), {});
  const double factor = std::pow(0.8, io.MouseWheel);
  const double share = factor * window_.size().x / bench_.trimmedFace().surface.domain().size().x;
  if (ImGui::IsItemHovered() && io.MouseWheel != 0 && (factor < 1 ? share > 1e-7 : share < 100)) {
    window_ = {pointer + (window_.min - pointer) * factor, pointer + (window_.max - pointer) * factor};
  }
  if (ImGui::IsItemActive() && (leftIsFree || !ImGui::IsMouseDown(ImGuiMouseButton_Left))) {
    const glm::dvec2 shift = fromIm(io.MouseDelta) * glm::dvec2(-1, 1) * window_.size() / screen_.size();
    window_ = {window_.min + shift, window_.max + shift};
  }
  if (leftIsFree && ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))
    face_ = Selection::none;
}

void DomainView::refreshSketch() {
  const Pane& pane = bench_.panes[0];
  const glm::ivec2 placements = bench_.selectedPlacements();
  const std::tuple now(bench_.scene().revision(), pane.settings, bench_.camera, placements.x, window_.min, window_.max);
  if (now == sketched_ || !pane.isUpToDate(bench_.scene(), bench_.camera)) return;
  sketched_ = now;
  sketch_ = bench_.selectedFace()->chart ? sketchOfCharts(bench_.scene().model(), face_) : Sketch{};
  if (bench_.selectedFace()->chart) return;
  if (placements.x == placements.y || !bench_.scene().isShown(bench_.scene().placements()[placements.x])) return;
  const Box2 domain = sketchedDomain();
  const Box2 window{(window_.min - domain.min) / domain.size(), (window_.max - domain.min) / domain.size()};
  sketch_ = pane.renderer.pipeline().sketch(bench_.scene(),
                                            {placements.x, window, window.size() / screen_.size() * (0.4 * em(1))});
}

/// Scan lines of the screen, between the crossings of the loops.
void DomainView::drawFill() const {
  std::vector<std::vector<float>> crossings(static_cast<std::size_t>(screen_.size().y));
  const Face& face = bench_.trimmedFace();
  const Box2 domain = face.surface.domain();
  for (const TrimLoop& loop : face.loops.empty() ? std::vector(1, rectangleLoop(domain)) : face.loops) {
    const std::vector<glm::dvec2> polygon = screenPolygon(*this, loop);
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const glm::dvec2 a = polygon[i];
      const glm::dvec2 b = polygon[(i + 1) % polygon.size()];
      const auto rowOf = [&](double y) {
        return static_cast<int>(std::clamp(std::ceil(y - screen_.min.y - 0.5), 0.0, 1.0 * sizeOf(crossings)));
      };
      for (int row = rowOf(std::min(a.y, b.y)); row < rowOf(std::max(a.y, b.y)); ++row) {
        crossings[row].push_back(toIm(glm::mix(a, b, (screen_.min.y + row + 0.5 - a.y) / (b.y - a.y))).x);
      }
    }
  }
  const Box2 surface =
      Box2::around(toScreen(domain.min).value_or(screen_.min), toScreen(domain.max).value_or(screen_.max));
  ImGui::PushClipRect(toIm(surface.min), toIm(surface.max), true);
  for (int row = 0; row < sizeOf(crossings); ++row) {
    std::sort(crossings[row].begin(), crossings[row].end());
    const auto y = static_cast<float>(screen_.min.y + row);
    for (int i = 1; i < sizeOf(crossings[row]); i += 2) {
      ImGui::GetWindowDrawList()->AddRectFilled({crossings[row][i - 1], y}, {crossings[row][i], y + 1},
                                                IM_COL32(205, 224, 247, 255));
    }
  }
  ImGui::PopClipRect();
}

void DomainView::drawSketch() const {
  constexpr std::array<ImU32, 3> fills{IM_COL32(120, 120, 120, 18), IM_COL32(40, 170, 90, 45),
                                       IM_COL32(250, 200, 40, 60)};
  constexpr ImU32 stroke = IM_COL32(20, 120, 110, 130);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Box2 domain = sketchedDomain();
  const auto place = [&](const glm::dvec2& unit) {
    return toIm(toScreen(domain.min + unit * domain.size()).value_or(unit));
  };
  for (const Sketch::Cell& cell : sketch_.cells) {
    const ImVec2 upperLeft = place(cell.box.corner(2));
    const ImVec2 lowerRight = place(cell.box.corner(1));
    if (!ImGui::IsRectVisible(upperLeft, lowerRight)) continue;
    list.AddRectFilled(upperLeft, lowerRight, fills[static_cast<int>(cell.fill)]);
    if (std::min(lowerRight.x - upperLeft.x, lowerRight.y - upperLeft.y) > 2)
      list.AddRect(upperLeft, {lowerRight.x + 1, lowerRight.y + 1}, stroke);
  }
  for (const auto& [from, to] : sketch_.lines) list.AddLine(place(from), place(to), faded(stroke, 80));
  for (const glm::dvec2& dot : sketch_.dots) list.AddCircleFilled(place(dot), em(0.12F), palette::alarm, 6);
}

void DomainView::show() {
  const bool isNew = std::exchange(face_, bench_.selection.face) != bench_.selection.face;
  // An edit can give the face a domain that is somewhere else, or of another size.
  const Box2 domain = sketchedDomain();
  const bool hasMoved =
      glm::distance(domain.min, fitted_.min) + glm::distance(domain.max, fitted_.max) > 0.15 * domain.diagonal();
  if (isNew || (hasMoved && !bench_.isDragging())) {
    fitted_ = domain;
    window_ = domain.grown(0.08 * domain.size());
  }
  const float side = std::floor(std::max(ImGui::GetContentRegionAvail().x, 32.0F));
  // A child window keeps the wheel from scrolling the panel.
  ImGui::BeginChild("domain", {side, side}, false, ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoScrollbar);
  screen_ = {fromIm(ImGui::GetCursorScreenPos()), fromIm(ImGui::GetCursorScreenPos()) + glm::dvec2(side)};
  ImGui::InvisibleButton(
      "canvas", {side, side},
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  keepWheelForLastItem();
  const bool isOfSpace = !bench_.isEditing() || bench_.tool == Tool::surfacePoints || bench_.tool == Tool::moveFace;
  const Tool tool = isOfSpace ? Tool::trimPoints : bench_.tool;
  refreshSketch();
  const bool leftIsFree = !tools_.handle(*this, tool);

  ImGui::GetWindowDrawList()->AddRectFilled(toIm(screen_.min), toIm(screen_.max), palette::chosen);
  // A cut can take all of the face away.
  if (bench_.selection.face == face_) {
    drawFill();
    drawSketch();
    for (const TrimLoop& loop : bench_.trimmedFace().loops) drawLoop(*this, loop, palette::ink, em(0.08F));
    tools_.draw(*this, tool);
    navigate(leftIsFree);
  }
  ImGui::GetWindowDrawList()->AddRect(toIm(screen_.min), toIm(screen_.max), ImGui::GetColorU32(ImGuiCol_Border));
  ImGui::EndChild();
  softText(sketch_.caption.empty() ? "u runs to the right and v upwards." : sketch_.caption);
}

}  // namespace trimlab

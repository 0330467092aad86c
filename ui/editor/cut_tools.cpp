#include "ui/editor/cut_tools.hpp"

#include "ui/editor/drag.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

/// The rim of a cut where it begins and where it ends, with some rulings between.
void drawPrism(const PartView& view, const SolidCut& cut, const Box3& bounds) {
  const ExactForm& frame = cut.frame;
  const double through =
      glm::dot(bounds.centre() - frame.origin, frame.axis) + glm::dot(bounds.size(), glm::abs(frame.axis)) / 2;
  const glm::dvec3 run = std::min(cut.depth.value_or(through), through) * frame.axis;
  for (const TrimCurve& trim : cut.profile) {
    constexpr int steps = 48, stepsPerRuling = 12;
    std::vector<glm::dvec3> rim;
    for (int step = 0; step <= steps; ++step) {
      const glm::dvec2 flat =
          trim.curve.at(between(trim.curve.knots.start(), trim.curve.knots.end(), 1.0 * step / steps));
      rim.push_back(frame.origin + flat.x * frame.reference + flat.y * glm::cross(frame.axis, frame.reference));
      if (step % (cut.profile.size() == 1 ? stepsPerRuling : steps) == 0)
        view.drawLine({rim.back(), rim.back() + run}, faded(palette::accent, 130), em(0.08F));
    }
    view.drawLine(rim, palette::accent, em(0.12F));
    for (glm::dvec3& point : rim) point += run;
    view.drawLine(rim, faded(palette::accent, 130), em(0.08F));
  }
}

}  // namespace

bool CutTools::handleSpline(const Canvas& canvas, const glm::dvec2& pointer) {
  std::vector<glm::dvec2>& points = outline_.points;
  if (!ImGui::IsItemHovered() || ImGui::GetIO().KeyShift) return false;
  const glm::dvec2 uv = snapping_.onFace(canvas, canvas.toDomain(pointer, {}));
  if (!isToolPressed()) return true;
  const auto isOn = [&](const glm::dvec2& point) {
    return isWithinReach(glm::distance(canvas.toScreen(point).value_or(-pointer), pointer));
  };
  if (points.size() >= 3 && (isOn(points.front()) || isOn(points.back()))) {
    finish();
    return true;
  }
  points.push_back(uv);
  return true;
}

void CutTools::stretch(const Canvas& canvas, const glm::dvec2& pointer) {
  const glm::dvec2 start = outline_.points.front();
  pointer_ = canvas.toDomain(pointer, pointer_);
  glm::dvec2 end = pointer_;
  if (outline_.tool == Tool::rectangle) {
    end = snapping_.onFace(canvas, pointer_);
  } else if (const std::optional<glm::dvec2> landmark = snapping_.toLandmark(canvas, pointer_)) {
    end = *landmark;
  } else if (const double diameter = RoundLoop::through(bench_.baseFace().surface, start, end).diameter;
             diameter > 0 && !bench_.baseFace().chart) {
    end = start + (end - start) * (snapping_.length(diameter) / diameter);
  }
  if (end == start || end == outline_.points.back()) return;
  outline_.points = {start, end};
  isCut_ = bench_.perform([&] { return cutOutline(bench_, outline_, false); }) && !bench_.showsPreview;
}

void CutTools::finish() {
  if (outline_.points.size() > 1 && !isCut_ && !bench_.perform([&] { return cutOutline(bench_, outline_, true); })) {
    bench_.tell("Nothing was cut: " + bench_.status, true);
    bench_.model->editor.retractDrag();
    bench_.selection.loop = Selection::none;
  }
  bench_.endDrag();
  outline_.points.clear();
  isCut_ = false;
}

bool CutTools::handle(const Canvas& canvas, Tool tool) {
  const bool isSame = std::exchange(outline_.tool, tool) == tool;
  if (std::exchange(face_, bench_.selection.face) != face_ || !isSame || (tool != Tool::spline && !bench_.isDragging()))
    outline_.points.clear();
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  if (tool == Tool::spline) return handleSpline(canvas, pointer);
  if (tool != Tool::circle && tool != Tool::rectangle) return false;
  if (outline_.points.empty() && ImGui::IsItemHovered() && !bench_.isDragging()) {
    pointer_ = canvas.toDomain(pointer, {});
    const glm::dvec2 start = snapping_.onFace(canvas, pointer_);
    const Box2 domain = bench_.trimmedFace().surface.domain();
    if (!isToolPressed() || !domain.grown(1e-9 * domain.size()).contains(start)) return false;
    outline_.points = {start};
    isCut_ = false;
    bench_.beginDrag();
  }
  if (outline_.points.empty()) return false;
  // A click that draws nothing selects a face.
  const bool isBusy = outline_.points.size() > 1 || !isToolReleased();
  if (isToolMoving()) stretch(canvas, pointer);
  if (isToolReleased()) finish();
  return isBusy;
}

void CutTools::draw(const Canvas& canvas, const PartView* view) const {
  const std::vector<glm::dvec2>& points = outline_.points;
  const bool isWhole = sizeOf(points) >= (outline_.tool == Tool::spline ? 3 : 2);
  if (isWhole && view != nullptr && bench_.editsSolid() && !isCut_) {
    Box3 bounds;
    const Model& model = bench_.scene().model();
    for (const int face : model.parts[model.instances[bench_.selection.instance].part].faces)
      bounds.add(bench_.scene().compiled(face).bounds);
    drawPrism(*view, cutFor(bench_, outline_), bounds);
  } else if (isWhole && outline_.tool == Tool::spline) {
    drawLoop(canvas, splineLoop(points), palette::accent, em(0.12F));
  }
  if (outline_.tool != Tool::spline) return;
  for (const glm::dvec2& uv : points) drawHandle(canvas.toScreen(uv).value_or(glm::dvec2(-99)), palette::accent, false);
}

}  // namespace trimlab

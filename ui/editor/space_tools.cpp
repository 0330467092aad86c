#include "ui/editor/space_tools.hpp"

#include "ui/editor/look.hpp"
#include "ui/editor/operations.hpp"

namespace trimlab {
namespace {

/// The parameter at which a control point pulls the most.
glm::dvec2 grevillePoint(const Surface& surface, int index) {
  const glm::dvec2 uv(surface.knots[0].greville(index % surface.count(0)),
                      surface.knots[1].greville(index / surface.count(0)));
  return glm::clamp(uv, surface.domain().min, surface.domain().max);
}

}  // namespace

glm::dvec3 SpaceTools::constraintAxis(const PartView& view) const {
  const Surface& surface = bench_.selectedFace()->surface;
  if (bench_.constraint == Constraint::free) return glm::dvec3(0);
  if (bench_.constraint == Constraint::normal)
    return surface.normal(grevillePoint(surface, bench_.selection.surfacePoint));
  return glm::normalize(glm::inverse(glm::dmat3(view.modelFromPart()))[static_cast<int>(bench_.constraint) - 1]);
}

void SpaceTools::pressPoint(const SurfaceCanvas& canvas, const glm::dvec2& pointer) {
  const std::vector<glm::dvec4>& points = bench_.selectedFace()->surface.points;
  const auto gripOf = [&](const glm::dvec4& point) {
    return canvas.project(glm::dvec3(point)).value_or(glm::dvec2(1e9)) - pointer;
  };
  const auto nearest =
      std::ranges::min_element(points, {}, [&](const glm::dvec4& point) { return glm::length(gripOf(point)); });
  if (!isWithinReach(glm::length(gripOf(*nearest)))) return;
  bench_.selection = {bench_.selection.instance, bench_.selection.face, static_cast<int>(nearest - points.begin())};
  const auto put = [this, old = *nearest](const glm::dvec3& offset) {
    return putSurfacePoint(bench_, old + glm::dvec4(offset, 0));
  };
  snapping_.prepare(true);
  drag_ = Drag{{bench_, glm::dvec3(0), put}, glm::dvec3(*nearest), gripOf(*nearest), constraintAxis(canvas)};
}

void SpaceTools::pressFace(const SurfaceCanvas& canvas, const glm::dvec2& pointer) {
  const glm::dvec2 uv = canvas.toDomain(pointer, {});
  const glm::dvec3 normal = outwardNormal(*bench_.selectedFace(), uv);
  bench_.selection = {bench_.selection.instance, bench_.selection.face};
  const auto push = [this, normal](const glm::dvec3& offset) { return pushFace(bench_, glm::dot(offset, normal)); };
  snapping_.prepare(true);
  drag_ = Drag{{bench_, glm::dvec3(0), push}, canvas.pointAt(uv), glm::dvec2(0), normal, glm::dvec3(0), false};
}

void SpaceTools::pressHole(const SurfaceCanvas& canvas, const glm::dvec2& pointer) {
  const std::optional<RoundHole> hole = selectedHole(bench_);
  if (!hole || !hole->faces.contains(bench_.selection.face)) return;
  const auto shift = [this, held = *hole](const glm::dvec3& offset) { return shiftHole(bench_, held, offset); };
  snapping_.prepare(true);
  const glm::dvec2 grip = canvas.project(hole->centre).value_or(pointer) - pointer;
  drag_ = Drag{{bench_, glm::dvec3(0), shift}, hole->centre, grip, glm::dvec3(0), hole->axis};
}

glm::dvec3 SpaceTools::offsetOf(const Drag& drag, const PartView& view, const glm::dvec2& screen) {
  const std::optional<glm::dvec3> landmark = snapping_.inSpace(view, screen);
  if (drag.along != glm::dvec3(0)) {
    if (landmark) return drag.along * glm::dot(*landmark - drag.start, drag.along);
    const double level = drag.isAbsolute ? glm::dot(drag.start, drag.along) : 0;
    return drag.along * (snapping_.length(level + view.distanceAlong(screen, drag.start, drag.along)) - level);
  }
  glm::dvec3 point = drag.across != glm::dvec3(0) ? drag.start + view.offsetAcross(screen, drag.start, drag.across)
                                                  : view.unproject(screen, drag.start);
  for (int axis = 0; axis < 3; ++axis) point[axis] = snapping_.length(point[axis]);
  const glm::dvec3 offset = landmark.value_or(point) - drag.start;
  return offset - glm::dot(offset, drag.across) * drag.across;
}

bool SpaceTools::handle(const SurfaceCanvas& canvas, bool isOnFace) {
  if (!bench_.isDragging()) drag_.reset();
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  if (isToolPressed()) {
    if (bench_.tool == Tool::surfacePoints) pressPoint(canvas, pointer);
    if (bench_.tool == Tool::moveFace && isOnFace) pressFace(canvas, pointer);
    if (bench_.tool == Tool::moveLoop && isOnFace) pressHole(canvas, pointer);
  }
  if (drag_ && isToolMoving()) drag_->approach.moveTo(offsetOf(*drag_, canvas, pointer + drag_->grip));
  return drag_.has_value();
}

void SpaceTools::drawNet(const PartView& view) const {
  const Surface& surface = bench_.selectedFace()->surface;
  const ImU32 colour = faded(palette::surfaceHandle, 140);
  for (int j = 0; j < surface.count(1); ++j) {
    for (int i = 0; i < surface.count(0); ++i) {
      if (i > 0) view.drawLine({surface.point(i - 1, j), surface.point(i, j)}, colour, em(0.07F));
      if (j > 0) view.drawLine({surface.point(i, j - 1), surface.point(i, j)}, colour, em(0.07F));
    }
  }
  for (int i = 0; i < sizeOf(surface.points); ++i) {
    if (const auto screen = view.project(surface.points[i]))
      drawHandle(*screen, palette::surfaceHandle, i == bench_.selection.surfacePoint);
  }
}

void SpaceTools::draw(const SurfaceCanvas& canvas) {
  const Surface& surface = bench_.selectedFace()->surface;
  const auto drawGuide = [&](const glm::dvec3& point, const glm::dvec3& axis) {
    const glm::dvec3 reach = axis * surface.controlBounds().diagonal() / 4.0;
    canvas.drawLine({point - reach, point + reach}, palette::ink, em(0.07F));
  };
  const int chosen = bench_.selection.surfacePoint;
  if (drag_ && bench_.isDragging()) {
    drawGuide(drag_->start, drag_->along);
  } else if (chosen != Selection::none) {
    drawGuide(surface.points[chosen], constraintAxis(canvas));
  }
  if (bench_.tool == Tool::surfacePoints) drawNet(canvas);
  snapping_.drawMark();
}

}  // namespace trimlab

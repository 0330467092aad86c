#include "ui/editor/look.hpp"
#include "ui/editor/trim_tools.hpp"

namespace trimlab {
namespace {

/// The parameter at which a control point pulls the most.
glm::dvec2 grevillePoint(const Surface& surface, int index) {
  const glm::ivec2 place(index % surface.count(0), index / surface.count(0));
  glm::dvec2 uv(0);
  for (int axis = 0; axis < 2; ++axis) {
    const KnotVector& knots = surface.knots[axis];
    for (int k = 1; k <= knots.degree; ++k) uv[axis] += knots.values[place[axis] + k] / knots.degree;
  }
  return glm::clamp(uv, surface.domain().min, surface.domain().max);
}

}  // namespace

glm::dvec3 SurfaceTool::constraintAxis(const SurfaceCanvas& canvas, const Surface& surface) const {
  if (bench_.constraint == Constraint::free) return glm::dvec3(0);
  if (bench_.constraint == Constraint::normal)
    return surface.normal(grevillePoint(surface, bench_.selection.surfacePoint));
  return glm::normalize(glm::inverse(glm::dmat3(canvas.modelFromPart()))[static_cast<int>(bench_.constraint) - 1]);
}

bool SurfaceTool::handle(const SurfaceCanvas& canvas) {
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  int& index = bench_.selection.surfacePoint;
  if (ImGui::IsItemClicked() && !ImGui::GetIO().KeyShift) {
    const std::vector<glm::dvec4>& points = bench_.selectedFace()->surface.points;
    grip_ = glm::dvec2(1e9);
    for (int i = 0; i < sizeOf(points); ++i) {
      const glm::dvec2 offset = canvas.project(glm::dvec3(points[i])).value_or(glm::dvec2(1e9)) - pointer;
      if (glm::length(offset) >= glm::length(grip_) || !isWithinReach(glm::length(offset))) continue;
      grip_ = offset;
      index = i;
    }
    if (isWithinReach(glm::length(grip_))) before_ = *bench_.selectedFace();
    applied_ = false;
  }
  if (!before_) return false;
  if (ImGui::IsMouseDragging(ImGuiMouseButton_Left, 2) && fromIm(ImGui::GetIO().MouseDelta) != glm::dvec2(0)) {
    Face moved = *before_;
    const glm::dvec4 old = moved.surface.points[index];
    const glm::dvec3 start(old);
    glm::dvec3 shift = canvas.unproject(pointer + grip_, start) - start;
    if (const glm::dvec3 axis = constraintAxis(canvas, moved.surface); axis != glm::dvec3(0)) {
      // The point of the axis that is nearest to the pointer's ray.
      const glm::dvec3 across = glm::cross(canvas.unproject(pointer + grip_ + glm::dvec2(1, 0), start) - start - shift,
                                           canvas.unproject(pointer + grip_ + glm::dvec2(0, 1), start) - start - shift);
      const glm::dvec3 ray = glm::normalize(
          canvas.unproject(pointer + grip_, start + glm::normalize(across) * glm::length(shift)) - start - shift);
      const glm::dvec3 seen = axis - glm::dot(axis, ray) * ray;
      shift = axis * glm::dot(shift, seen) / std::max(glm::dot(seen, seen), 0.01);
    }
    setSurfacePoint(moved, index, {start + shift, old.w});
    applied_ = bench_.edit([&](Face& face) { face = moved; }, applied_) || applied_;
  }
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) before_.reset();
  return true;
}

void SurfaceTool::draw(const SurfaceCanvas& canvas) const {
  const Surface& surface = bench_.selectedFace()->surface;
  const int chosen = bench_.selection.surfacePoint;
  const auto join = [&](const glm::dvec3& from, const glm::dvec3& to, ImU32 colour) {
    const auto a = canvas.project(from);
    const auto b = canvas.project(to);
    if (a && b) ImGui::GetWindowDrawList()->AddLine(toIm(*a), toIm(*b), colour, em(0.07F));
  };
  for (int j = 0; j < surface.count(1); ++j) {
    for (int i = 0; i < surface.count(0); ++i) {
      if (i > 0) join(surface.point(i - 1, j), surface.point(i, j), faded(palette::surfaceHandle, 140));
      if (j > 0) join(surface.point(i, j - 1), surface.point(i, j), faded(palette::surfaceHandle, 140));
    }
  }
  if (chosen != Selection::none) {
    const glm::dvec3 reach =
        constraintAxis(canvas, before_ ? before_->surface : surface) * surface.controlBounds().diagonal() / 4.0;
    join(glm::dvec3(surface.points[chosen]) - reach, glm::dvec3(surface.points[chosen]) + reach, palette::alarm);
  }
  for (int i = 0; i < sizeOf(surface.points); ++i) {
    if (const auto screen = canvas.project(surface.points[i])) drawHandle(*screen, palette::surfaceHandle, i == chosen);
  }
}

}  // namespace trimlab

#include "ui/editor/review/section_tool.hpp"

#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"

namespace trimlab {
namespace {

glm::dvec4 planeThrough(const glm::dvec3& point, const glm::dvec3& normal) {
  return {normal + 0.0, glm::dot(normal, point) + 0.0};
}

/// With a normal of unit length.
glm::dvec4 normalised(const glm::dvec4& plane) { return plane / glm::length(glm::dvec3(plane)); }

glm::dvec3 footOn(const glm::dvec4& unitPlane, const glm::dvec3& point) {
  return point + (unitPlane.w - glm::dot(glm::dvec3(unitPlane), point)) * glm::dvec3(unitPlane);
}

/// The half that is towards the eye goes. In a close-up, a cut through the middle would take all or none of the view.
void cutAcross(Workbench& bench, int axis) {
  const Camera& camera = bench.camera;
  const Box3& bounds = bench.shownBounds();
  const double inView = glm::distance(camera.eye, camera.target) * camera.halfSlope();
  const bool isMiddleNear = std::abs(bounds.centre()[axis] - camera.target[axis]) < inView;
  const glm::dvec3 point = isMiddleNear ? bounds.centre() : glm::clamp(camera.target, bounds.min, bounds.max);
  const bool isBehind = camera.eye[axis] < camera.target[axis];
  bench.camera.section = planeThrough(point, glm::dmat3(1)[axis] * (isBehind ? -1.0 : 1.0));
}

int longestAxisOf(const glm::dvec3& vector) {
  const glm::dvec3 size = glm::abs(vector);
  return size.x > std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
}

/// The corners of a rectangle in the plane that is a little larger than a box, with the first again at the end.
std::vector<glm::dvec3> frameRound(const Box3& box, const glm::dvec4& unitPlane) {
  const ExactForm frame = frameOf(footOn(unitPlane, box.centre()), glm::dvec3(unitPlane));
  const auto armAlong = [&](const glm::dvec3& way) {
    return way * (glm::dot(glm::abs(way), box.size()) / 2 + box.diagonal() / 30);
  };
  const glm::dvec3 first = armAlong(frame.reference), second = armAlong(glm::cross(frame.axis, frame.reference));
  return {frame.origin + first + second, frame.origin + first - second, frame.origin - first - second,
          frame.origin - first + second, frame.origin + first + second};
}

void showPlaneFields(Workbench& bench, glm::dvec4& section) {
  const glm::dvec4 unit = normalised(section);
  const glm::dvec3 normal(unit);
  const Box3& bounds = bench.shownBounds();
  const double reach = glm::dot(glm::abs(normal), bounds.size()) / 2, middle = glm::dot(normal, bounds.centre());
  // It counts along the axis, whichever half is cut away.
  const double sign = normal[longestAxisOf(normal)] < 0 ? -1 : 1;
  double position = sign * unit.w;
  ImGui::SetNextItemWidth(-1);
  if (numberSlider("##position", position, {sign * middle - reach, sign * middle + reach}, "%.6g mm"))
    section = {normal, sign * position};
  hint("Where the plane lies along its normal. Ctrl+click to type it");
  if (const std::optional<glm::dvec3> typed = pointFields("normal", normal)) {
    if (glm::length(*typed) > 0) {
      section = planeThrough(footOn(unit, bounds.centre()), glm::normalize(*typed));
    } else {
      bench.tell("the section's normal cannot be zero", true);
    }
  }
}

}  // namespace

void cutAtSelectedFace(Workbench& bench) {
  const Feature face = bench.selectedFeature();
  const Properties own = propertiesOf(bench.scene(), face);
  const glm::dvec3 towardsEye = bench.camera.eye - bench.camera.target;
  const bool isRound = own.shape != "plane" && (own.axis || own.radius);
  if (!isRound) {
    bench.camera.section = planeThrough(face.point, normalOf(bench.scene(), face));
    return bench.tell("Cut at the face");
  }
  // Of the planes through the axis, one that lies along the model's own axes is the easiest to read.
  const ExactForm frame = frameOf({0, 0, 0}, own.axis.value_or(glm::dvec3(0, 0, 1)));
  const glm::dvec3 other = glm::cross(frame.axis, frame.reference);
  const glm::dvec3 normal =
      std::abs(glm::dot(other, towardsEye)) > std::abs(glm::dot(frame.reference, towardsEye)) ? other : frame.reference;
  bench.camera.section =
      planeThrough(own.centre.value_or(face.point), glm::dot(normal, towardsEye) < 0 ? -normal : normal);
  bench.tell("Cut through the face's axis");
}

void toggleSection(Workbench& bench) {
  if (bench.camera.section) return bench.camera.section.reset();
  if (bench.selectedFace() != nullptr) return cutAtSelectedFace(bench);
  cutAcross(bench, longestAxisOf(bench.camera.eye - bench.camera.target));
  bench.tell("Drag the square to slide the section, and the dot to turn it");
}

void showSectionControls(Workbench& bench) {
  std::optional<glm::dvec4>& section = bench.camera.section;
  ImGui::TextDisabled("Section");
  if (toggleButton("Off", !section)) section.reset();
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name(1, static_cast<char>('X' + axis));
    sameLineIfItFits(name);
    if (toggleButton(name, section && glm::abs(glm::dvec3(normalised(*section))) == glm::dmat3(1)[axis]))
      cutAcross(bench, axis);
  }
  sameLineIfItFits("Face");
  if (toggleButton("Face", false)) {
    bench.selectedFace() != nullptr ? cutAtSelectedFace(bench) : bench.tell("select a face first", true);
  }
  hint("On the selected face, or through its axis");
  if (!section) return;
  showPlaneFields(bench, *section);
  if (ImGui::Button("Flip")) section = -*section + 0.0;
  ImGui::SameLine();
  ImGui::Checkbox("caps", &bench.camera.caps);
}

SectionHandle::Arrow SectionHandle::arrowFor(const View& view, const glm::dvec4& section) const {
  const glm::dvec4 unit = normalised(section);
  const glm::dvec3 normal(unit), middle = footOn(unit, bench_.camera.target);
  const double pixel = 1 / view.magnification(-view.toEye(middle).z);
  // Along the plane, and as far as possible up the picture.
  const glm::dvec3 up = glm::dvec3(-0.3, 1, 0) * view.rotation;
  const glm::dvec3 along = frameOf(middle, normal, up).reference;
  const glm::dvec3 foot = middle + along * (0.38 * std::min(view.size.x, view.size.y) * pixel);
  return {foot, foot + normal * (em(3.5F) * pixel)};
}

glm::dvec4 SectionHandle::dragged(const Grip& grip, const View& view, const glm::dvec2& corner) const {
  const PartView seen(glm::dmat4(1), view, corner);
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  const glm::dvec4 unit = normalised(grip.section);
  const glm::dvec3 normal(unit), foot = grip.arrow.foot;
  const glm::dvec3 moved = seen.unproject(pointer, foot) - seen.unproject(grip.pointer, foot);
  if (grip.turns)
    return planeThrough(footOn(unit, bench_.camera.target), glm::normalize(grip.arrow.tip - foot + moved));
  // A normal that points at the eye has no length in the picture, so then up is away.
  if (std::abs((view.rotation * normal).z) > 0.95)
    return {normal, unit.w - (view.rotation * moved).y * glm::sign((view.rotation * normal).z)};
  return {normal, unit.w + seen.distanceAlong(pointer, foot, normal) - seen.distanceAlong(grip.pointer, foot, normal)};
}

bool SectionHandle::handle(const View& view, const glm::dvec2& corner) {
  std::optional<glm::dvec4>& section = bench_.camera.section;
  if (!section) grip_.reset();
  if (!section) return false;
  if (grip_) {
    const glm::dvec4 moved = dragged(*grip_, view, corner);
    if (std::isfinite(glm::length(moved)) && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1)) section = moved;
    if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) grip_.reset();
    return true;
  }
  const Arrow arrow = arrowFor(view, *section);
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  const auto isUnderPointer = [&](const glm::dvec3& point) {
    const std::optional<glm::dvec2> place = PartView(glm::dmat4(1), view, corner).project(point);
    return place && isWithinReach(glm::distance(*place, pointer));
  };
  if (!ImGui::IsItemHovered() || !(isUnderPointer(arrow.foot) || isUnderPointer(arrow.tip))) return false;
  ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  if (ImGui::IsItemClicked()) grip_ = {!isUnderPointer(arrow.foot), *section, arrow, pointer};
  return grip_.has_value();
}

void SectionHandle::draw(const View& view, const glm::dvec2& corner) const {
  if (!bench_.camera.section) return;
  const PartView seen(glm::dmat4(1), view, corner);
  const Arrow arrow = arrowFor(view, *bench_.camera.section);
  const std::optional<glm::dvec2> foot = seen.project(arrow.foot), tip = seen.project(arrow.tip);
  if (!foot || !tip) return;
  seen.drawLine(frameRound(bench_.shownBounds(), normalised(*bench_.camera.section)), faded(palette::section, 110),
                em(0.07F));
  seen.drawLine({arrow.foot, arrow.tip}, palette::section, em(0.14F));
  drawHandle(*tip, palette::section, false);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(toIm(*foot - 0.45 * em(1)), toIm(*foot + 0.45 * em(1)), palette::chosen, em(0.15F));
  list.AddRectFilled(toIm(*foot - 0.37 * em(1)), toIm(*foot + 0.37 * em(1)), palette::section, em(0.1F));
}

}  // namespace trimlab

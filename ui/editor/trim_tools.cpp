#include "ui/editor/trim_tools.hpp"

#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

template <class Visit>
void forEachTrimPoint(const Face& face, const Canvas& canvas, const Visit& visit) {
  for (int loop = 0; loop < sizeOf(face.loops); ++loop) {
    for (int curve = 0; curve < sizeOf(face.loops[loop]); ++curve) {
      const std::vector<glm::dvec3>& points = face.loops[loop][curve].curve.points;
      for (int point = 0; point < sizeOf(points); ++point) {
        if (const auto screen = canvas.toScreen(glm::dvec2(points[point])))
          visit(TrimPointId{loop, curve, point}, *screen);
      }
    }
  }
}

/// The loop that passes within reach of the pointer, or else the smallest round it.
int loopAt(const Face& face, const Canvas& canvas, const glm::dvec2& pointer) {
  int best = Selection::none;
  double bestRank = 1e300;
  for (int loop = 0; loop < sizeOf(face.loops); ++loop) {
    const std::vector<glm::dvec2> polygon = screenPolygon(canvas, face.loops[loop]);
    double distance = 1e300, area = 0;
    bool inside = false;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const glm::dvec2 a = polygon[i] - pointer;
      const glm::dvec2 b = polygon[(i + 1) % polygon.size()] - pointer;
      distance = std::min(
          distance,
          glm::length(glm::mix(a, b, std::clamp(glm::dot(a, a - b) / (glm::dot(a - b, a - b) + 1e-30), 0.0, 1.0))));
      inside ^= (a.y > 0) != (b.y > 0) && (cross2(a, b) > 0) == (b.y > 0);
      area += cross2(a, b);
    }
    const double rank = isWithinReach(distance) ? distance - 1e3 : (inside ? std::abs(area) : 1e300);
    if (rank < bestRank) best = loop;
    bestRank = std::min(bestRank, rank);
  }
  return best;
}

}  // namespace

void TrimTools::extendSpline(const Canvas& canvas, const glm::dvec2& pointer) {
  const auto isOn = [&](const glm::dvec2& uv) {
    return isWithinReach(glm::distance(canvas.toScreen(uv).value_or(-pointer), pointer));
  };
  if (splinePoints_.size() < 3 || !(isOn(splinePoints_.front()) || isOn(splinePoints_.back()))) {
    splinePoints_.push_back(canvas.toDomain(pointer, {}));
    return;
  }
  bench_.editLoops([&](Face& face) { addLoop(face, splineLoop(splinePoints_)); });
  splinePoints_.clear();
}

void TrimTools::press(const Canvas& canvas, Tool tool, const glm::dvec2& pointer) {
  const Face& face = bench_.trimmedFace();
  Selection& selection = bench_.selection;
  if (tool == Tool::spline) return extendSpline(canvas, pointer);
  if (tool == Tool::trimPoints) {
    double nearest = 1e300;
    forEachTrimPoint(face, canvas, [&](const TrimPointId& id, const glm::dvec2& screen) {
      const double distance = glm::distance(screen, pointer);
      if (distance >= nearest || !isWithinReach(distance)) return;
      nearest = distance;
      selection.trimPoint = id;
      selection.loop = id.loop;
      const glm::dvec2 uv(trimPoint(face, id));
      drag_ = Drag{{}, uv, uv, screen - pointer};
    });
    if (drag_) drag_->before = face;
    return;
  }
  if (tool == Tool::moveLoop) {
    selection.trimPoint.reset();
    selection.loop = loopAt(face, canvas, pointer);
    if (selection.loop == Selection::none) return;
  }
  const glm::dvec2 uv = canvas.toDomain(pointer, {});
  if (tool == Tool::moveLoop || face.surface.domain().contains(uv)) drag_ = Drag{face, uv, uv};
}

void TrimTools::follow(Drag& drag, const Canvas& canvas, Tool tool, const glm::dvec2& pointer) {
  const glm::dvec2 uv = canvas.toDomain(pointer + drag.grip, drag.last);
  const Selection& selection = bench_.selection;
  if (uv == drag.last) return;
  drag.last = uv;
  const auto change = [&](Face& face) {
    face = drag.before;
    if (tool == Tool::trimPoints && selection.trimPoint)
      setTrimPoint(face, *selection.trimPoint, {uv, trimPoint(face, *selection.trimPoint).z});
    if (tool == Tool::moveLoop && selection.loop != Selection::none) moveLoop(face, selection.loop, uv - drag.start);
    if (tool == Tool::circle) addLoop(face, circleOnSurface(face.surface, drag.start, uv));
    if (tool == Tool::rectangle) addLoop(face, rectangleLoop(Box2::around(drag.start, uv)));
  };
  drag.applied = bench_.editLoops(change, drag.applied) || drag.applied;
}

bool TrimTools::handle(const Canvas& canvas, Tool tool) {
  if (tool != Tool::spline || splineFace_ != bench_.selection.face) splinePoints_.clear();
  splineFace_ = bench_.selection.face;
  if (tool == Tool::select || tool == Tool::surfacePoints) return false;
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  if (ImGui::IsItemClicked() && !ImGui::GetIO().KeyShift) press(canvas, tool, pointer);
  const bool isBusy = drag_ || (tool == Tool::spline && !ImGui::GetIO().KeyShift);
  if (drag_ && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 2)) follow(*drag_, canvas, tool, pointer);
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) drag_.reset();
  return isBusy;
}

void TrimTools::draw(const Canvas& canvas, Tool tool) const {
  const Face& face = bench_.trimmedFace();
  const Selection& selection = bench_.selection;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (selection.loop != Selection::none && tool != Tool::surfacePoints && tool != Tool::select)
    drawLoop(canvas, face.loops[selection.loop], palette::accent, em(0.14F));
  if (splinePoints_.size() >= 3) drawLoop(canvas, splineLoop(splinePoints_), palette::accent, em(0.12F));
  for (const glm::dvec2& uv : splinePoints_)
    drawHandle(canvas.toScreen(uv).value_or(glm::dvec2(-99)), palette::accent, false);
  if (tool != Tool::trimPoints) return;
  // A loop that is small on the screen shows its handles only when it is selected or the pointer is near.
  std::vector<Box2> extents(face.loops.size());
  forEachTrimPoint(face, canvas,
                   [&](const TrimPointId& id, const glm::dvec2& screen) { extents[id.loop].add(screen); });
  const auto isShown = [&](int loop) {
    return loop == selection.loop || extents[loop].diagonal() > em(6) ||
           extents[loop].grown(glm::dvec2(em(0.6F))).contains(fromIm(ImGui::GetMousePos()));
  };
  glm::dvec2 last(-99);
  forEachTrimPoint(face, canvas, [&](const TrimPointId& id, const glm::dvec2& screen) {
    if (id.point > 0 && isShown(id.loop)) list.AddLine(toIm(last), toIm(screen), faded(palette::trimHandle, 130));
    last = screen;
  });
  // Handles that would lie on top of each other are thinned out; all can still be grabbed.
  const Box2 visible{fromIm(list.GetClipRectMin()), fromIm(list.GetClipRectMax())};
  forEachTrimPoint(face, canvas, [&](const TrimPointId& id, const glm::dvec2& screen) {
    const bool chosen = selection.trimPoint == id;
    if (!chosen && (!isShown(id.loop) || !visible.contains(screen) || glm::distance(screen, last) < em(0.5F))) return;
    drawHandle(last = screen, palette::trimHandle, chosen);
  });
}

}  // namespace trimlab

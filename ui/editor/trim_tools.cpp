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

/// The loop that passes within reach of the pointer, or else the smallest round it. With `holesOnly`, that is not
/// the outline.
int loopAt(const Face& face, const Canvas& canvas, const glm::dvec2& pointer, bool holesOnly) {
  int best = Selection::none, around = 0;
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
    around += inside ? 1 : 0;
  }
  return holesOnly && bestRank >= 0 && around < 2 ? Selection::none : best;
}

}  // namespace

void TrimTools::pressTrimPoint(const Canvas& canvas, const glm::dvec2& pointer) {
  const Face& face = bench_.trimmedFace();
  std::optional<TrimPointId> found;
  glm::dvec2 grip(1e9);
  forEachTrimPoint(face, canvas, [&](const TrimPointId& id, const glm::dvec2& screen) {
    const double distance = glm::distance(screen, pointer);
    if (distance >= glm::length(grip) || !isWithinReach(distance)) return;
    grip = screen - pointer;
    found = id;
  });
  if (!found) return;
  bench_.selection = {.instance = bench_.selection.instance, .face = bench_.selection.face, .trimPoint = found};
  const glm::dvec3 start = trimPoint(face, *found);
  const auto put = [this, start](const glm::dvec3& place) { return putTrimPoint(bench_, {place.x, place.y, start.z}); };
  snapping_.prepare(false);
  drag_ = Drag{{bench_, {start.x, start.y, 0}, put}, found->loop, glm::dvec2(start), grip};
}

void TrimTools::pressLoop(const Canvas& canvas, const glm::dvec2& pointer) {
  const Face& face = bench_.trimmedFace();
  const int loop = loopAt(face, canvas, pointer, bench_.editsSolid());
  bench_.selection = {.instance = bench_.selection.instance, .face = bench_.selection.face, .loop = loop};
  if (loop == Selection::none) return;
  const glm::dvec2 middle = middleOf(face.surface, face.loops[loop]), uv = canvas.toDomain(pointer, middle);
  const auto shift = [this, middle](const glm::dvec3& place) { return shiftLoop(bench_, glm::dvec2(place) - middle); };
  snapping_.prepare(false);
  drag_ = Drag{{bench_, {middle, 0}, shift}, loop, uv, glm::dvec2(0), middle - uv};
}

bool TrimTools::handle(const Canvas& canvas, Tool tool) {
  if (!bench_.isDragging()) drag_.reset();
  if (cutTools_.handle(canvas, tool)) return true;
  const glm::dvec2 pointer = fromIm(ImGui::GetMousePos());
  if (isToolPressed() && tool == Tool::trimPoints) pressTrimPoint(canvas, pointer);
  if (isToolPressed() && tool == Tool::moveLoop) pressLoop(canvas, pointer);
  if (!drag_) return false;
  if (isToolMoving()) {
    drag_->pointer = canvas.toDomain(pointer + drag_->screenGrip, drag_->pointer);
    drag_->approach.moveTo({snapping_.onFace(canvas, drag_->pointer + drag_->domainGrip, drag_->loop), 0});
  }
  return true;
}

void TrimTools::draw(const Canvas& canvas, Tool tool, const PartView* view) {
  if (const int loop = bench_.selection.loop; loop != Selection::none)
    drawLoop(canvas, bench_.trimmedFace().loops[loop], palette::accent, em(0.14F));
  cutTools_.draw(canvas, view);
  if (tool == Tool::trimPoints) drawTrimPoints(canvas);
  snapping_.drawMark();
}

void TrimTools::drawTrimPoints(const Canvas& canvas) const {
  const Face& face = bench_.trimmedFace();
  const Selection& selection = bench_.selection;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  // A loop that is small on the screen shows its handles only when it is selected or the pointer is near.
  std::vector<Box2> extents(face.loops.size());
  forEachTrimPoint(face, canvas,
                   [&](const TrimPointId& id, const glm::dvec2& screen) { extents[id.loop].add(screen); });
  const auto isShown = [&](int loop) {
    return (selection.trimPoint && loop == selection.trimPoint->loop) || extents[loop].diagonal() > em(6) ||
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

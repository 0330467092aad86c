#include "core/solid/cuts.hpp"

#include "core/solid/intersection.hpp"

namespace trimlab {
namespace {

/// Those of a ruling's hits that are within the cut.
std::span<const LineHit> hitsWithin(const Cutter& cutter, const std::vector<LineHit>& hits) {
  return {std::ranges::lower_bound(hits, cutter.start(), {}, &LineHit::distance),
          std::ranges::lower_bound(hits, cutter.end(), {}, &LineHit::distance)};
}

/// The faces that all rulings pass through, in and out by turns, if they are the same for all.
std::vector<int> facesPassed(const Cutter& cutter) {
  std::vector<int> faces;
  std::ranges::transform(hitsWithin(cutter, cutter.sides().front().hits.front()), std::back_inserter(faces),
                         &LineHit::face);
  for (const Cutter::Side& side : cutter.sides()) {
    for (const std::vector<LineHit>& all : side.hits) {
      const std::span<const LineHit> hits = hitsWithin(cutter, all);
      if (!std::ranges::equal(hits, faces, {}, &LineHit::face)) return {};
      for (int i = 0; i < sizeOf(hits); ++i) {
        if (glm::dot(hits[i].normal, cutter.frame().axis) * (i % 2 == 0 ? -1 : 1) < smoothSine) return {};
      }
    }
  }
  return faces;
}

bool holdsAnEdge(const Solid& solid, const Cutter& cutter) {
  for (const auto& [id, face] : solid.faces()) {
    if (!cutter.mayReach(face.compiled->bounds)) continue;
    for (const int edge : solid.edgesOf(id)) {
      const Curve3& curve = solid.edges()[edge].curve.spline;
      Box3 hull;
      for (const glm::dvec4& point : curve.points) hull.add(glm::dvec3(point));
      const auto isWithin = [&](const glm::dvec3& point) { return cutter.contains(point); };
      if (cutter.mayReach(hull) && std::ranges::any_of(pointsAlong(curve, 16), isWithin)) return true;
    }
  }
  return false;
}

/// Where the walls pass through a face, which is the `index`th that they meet.
Ring addRingOn(Draft& draft, const Cutter& cutter, int face, int index) {
  std::vector<SpaceCurve> curves;
  for (const Cutter::Side& side : cutter.sides()) {
    std::vector<glm::dvec3> points = side.points;
    for (int i = 0; i < sizeOf(points); ++i)
      points[i] += hitsWithin(cutter, side.hits[i])[index].distance * cutter.frame().axis;
    if (cutter.sides().size() == 1) points.back() = points.front();
    std::optional<SpaceCurve> curve =
        Intersection(*side.wall, draft.surfaceOf(face), 2 * draft.solid().precision()).curveNear(points);
    if (!curve) throw Refusal("the cut only grazes a face");
    curves.push_back(std::move(*curve));
  }
  Ring ring = addRing(draft, std::move(curves));
  draft.touch(face).loops.push_back(loopBeside(ring, index % 2 == 0));
  return ring;
}

Ring addFloor(Draft& draft, const Cutter& cutter) {
  std::vector<SpaceCurve> curves;
  for (const Cutter::Side& side : cutter.sides()) curves.push_back(cutter.curveAt(side, cutter.end()));
  return addRing(draft, std::move(curves));
}

}  // namespace

Ring addRing(Draft& draft, std::vector<SpaceCurve> curves) {
  const int first = sizeOf(draft.vertices()), count = sizeOf(curves);
  for (const SpaceCurve& curve : curves) draft.addVertex(curve.spline.startPoint());
  Ring ring;
  for (int i = 0; i < count; ++i)
    ring.push_back(draft.addEdge({std::move(curves[i]), {first + i, first + (i + 1) % count}}));
  return ring;
}

EdgeLoop loopBeside(const Ring& ring, bool isEntry) {
  EdgeLoop loop;
  for (const int edge : ring) loop.push_back({edge, isEntry});
  if (!isEntry) std::ranges::reverse(loop);
  return loop;
}

std::vector<int> addWalls(Draft& draft, const Cutter& cutter, const Ring& entry, const Ring& exit) {
  const int count = sizeOf(entry);
  std::vector<int> rulings(count), walls(count);
  for (int i = 0; i < count; ++i) {
    const glm::ivec2 ends(draft.edges()[entry[i]].vertices.x, draft.edges()[exit[i]].vertices.x);
    rulings[i] = draft.addEdge({{Curve3::line(draft.vertices()[ends.x], draft.vertices()[ends.y])}, ends});
  }
  for (int i = 0; i < count; ++i) {
    const EdgeLoop loop{{entry[i], false}, {rulings[i], true}, {exit[i], true}, {rulings[(i + 1) % count], false}};
    walls[i] = draft.addFace(cutter.sides()[i].wall, {loop}, cutter.host());
  }
  return walls;
}

std::optional<ModelChange> cutClearOfEdges(const Solid& solid, const Cutter& cutter) try {
  const std::vector<int> faces = facesPassed(cutter);
  if (faces.empty() || holdsAnEdge(solid, cutter)) return std::nullopt;
  Draft draft(solid);
  for (int index = 0; index < sizeOf(faces); index += 2) {
    const bool isBlind = index + 1 == sizeOf(faces);
    const Ring entry = addRingOn(draft, cutter, faces[index], index);
    const Ring exit = isBlind ? addFloor(draft, cutter) : addRingOn(draft, cutter, faces[index + 1], index + 1);
    addWalls(draft, cutter, entry, exit);
    if (isBlind) draft.addFace(solid.makeImplicit(cutter.capAt(true)), {loopBeside(exit, false)}, cutter.host());
  }
  return draft.finish();
} catch (const Refusal&) {
  // It meets an edge or a face between the points that were tried.
  return std::nullopt;
}

ModelChange cutSolid(const Solid& solid, const Cutter& cutter, OcctSplitter& splitter) {
  std::optional<ModelChange> change = cutClearOfEdges(solid, cutter);
  return change ? std::move(*change) : cutAcrossEdges(solid, cutter, splitter);
}

}  // namespace trimlab

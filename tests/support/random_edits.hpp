// Seeded random edits of a solid, of the sizes that `docs/solids.md` states.
#pragma once

#include <numbers>

#include "core/cad/splitter.hpp"
#include "core/edit/face_edits.hpp"
#include "core/solid/cuts.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"
#include "tests/support/random.hpp"

namespace trimlab {

class RandomEdits {
 public:
  struct Kind {
    std::string_view name;
    ModelChange (RandomEdits::*make)(const Solid&);
  };

  /// The solid has nothing that an edit of that kind applies to.
  struct NothingToEdit {};

  explicit RandomEdits(int seed) : random_(seed) {}

  static std::vector<Kind> kinds() {
    return {{"drill through", &RandomEdits::drillThrough},
            {"drill to a depth", &RandomEdits::drillBlind},
            {"cut a rectangle", &RandomEdits::cutRectangle},
            {"cut a spline", &RandomEdits::cutSpline},
            {"move a hole", &RandomEdits::moveHole},
            {"change a diameter", &RandomEdits::resize},
            {"change a depth", &RandomEdits::deepen},
            {"move a flat face", &RandomEdits::moveFlatFace},
            {"move any face", &RandomEdits::moveAnyFace},
            {"move a surface point", &RandomEdits::movePoint},
            {"move a trim point", &RandomEdits::moveTrimPoint},
            {"move a loop", &RandomEdits::moveWholeLoop}};
  }

 private:
  template <class Accept>
  int anyFace(const Solid& solid, const Accept& accepts) {
    std::vector<int> faces;
    std::ranges::copy_if(std::views::keys(solid.faces()), std::back_inserter(faces), accepts);
    if (faces.empty()) throw NothingToEdit();
    return faces[random_.integer(0, sizeOf(faces) - 1)];
  }

  static bool isFlat(const Solid& solid, int face) { return solid.implicit(face)->kind() == SurfaceKind::plane; }

  static bool hasTangentNeighbour(const Solid& solid, const std::set<int>& faces) {
    return std::ranges::any_of(faces, [&](int face) {
      return std::ranges::any_of(solid.edgesOf(face), [&](int edge) {
        return !(faces.contains(solid.facesAt(edge).x) && faces.contains(solid.facesAt(edge).y)) &&
               solid.isSmooth(edge);
      });
    });
  }

  /// A hole whose neighbours are not tangent.
  RoundHole anyHole(const Solid& solid, bool mustBeBlind = false) {
    RoundHole hole;
    const auto isHole = [&](int face) {
      const std::optional<RoundHole> found =
          solid.implicit(face)->kind() == SurfaceKind::cylinder ? roundHoleAt(solid, face) : std::nullopt;
      if (found) hole = *found;
      return found && (found->isBlind() || !mustBeBlind) && !hasTangentNeighbour(solid, found->faces);
    };
    isHole(anyFace(solid, isHole));
    return hole;
  }

  /// Along the inward normal, at a point that is seen from a random direction.
  ExactForm anyPlace(const Solid& solid) {
    while (true) {
      const glm::dvec3 aim = random_.direction();
      const glm::dvec3 through =
          solid.bounds().min +
          solid.bounds().size() * glm::dvec3(random_.pointIn({{0, 0}, {1, 1}}), random_.real(0, 1));
      const std::vector<LineHit> hits = hitsOnSolid(solid, {through}, aim).front();
      if (!hits.empty()) return frameOf(through + hits[0].distance * aim, -hits[0].normal, random_.direction());
    }
  }

  double width(const Solid& solid) { return solid.size() * random_.real(0.005, 0.04); }
  double nudge(const Solid& solid) { return solid.size() * random_.real(-0.005, 0.005); }
  std::optional<double> anyDepth(const Solid& solid) {
    return random_.integer(0, 1) == 0 ? std::optional(width(solid)) : std::nullopt;
  }

  ModelChange drill(const Solid& solid, const std::optional<double>& depth) {
    const ExactForm place = anyPlace(solid);
    return cutSolid(solid, Cut::round(place.origin, place.axis, width(solid), depth), splitter_);
  }
  ModelChange drillThrough(const Solid& solid) { return drill(solid, std::nullopt); }
  ModelChange drillBlind(const Solid& solid) { return drill(solid, width(solid)); }

  ModelChange cutRectangle(const Solid& solid) {
    const glm::dvec2 half = glm::dvec2{width(solid), width(solid)} / 2.0;
    return cutSolid(solid, {anyPlace(solid), rectangleLoop({-half, half}), anyDepth(solid)}, splitter_);
  }

  ModelChange cutSpline(const Solid& solid) {
    const double radius = width(solid);
    std::vector<glm::dvec2> points(random_.integer(4, 7));
    for (int i = 0; i < sizeOf(points); ++i) {
      const double angle = 2 * std::numbers::pi * i / sizeOf(points);
      points[i] = radius * random_.real(0.4, 1) * glm::dvec2(std::cos(angle), std::sin(angle));
    }
    return cutSolid(solid, {anyPlace(solid), splineLoop(points), anyDepth(solid)}, splitter_);
  }

  ModelChange moveHole(const Solid& solid) {
    const RoundHole hole = anyHole(solid);
    const glm::dvec3 across = frameOf(hole.centre, hole.axis, random_.direction()).reference;
    return moveFaces(solid, hole.faces, across * hole.diameter * random_.real(0, 0.25));
  }

  ModelChange resize(const Solid& solid) {
    const RoundHole hole = anyHole(solid);
    return resizeHole(solid, hole, hole.diameter * random_.real(0.8, 1.2));
  }

  ModelChange deepen(const Solid& solid) {
    const RoundHole hole = anyHole(solid, true);
    return deepenHole(solid, hole, hole.depth * random_.real(0.8, 1.2));
  }

  ModelChange moveFlatFace(const Solid& solid) {
    const int face = anyFace(solid, [&](int each) {
      return isFlat(solid, each) && !hasTangentNeighbour(solid, facesContinuing(solid, each));
    });
    return moveFace(solid, face, nudge(solid));
  }

  ModelChange moveAnyFace(const Solid& solid) {
    const int face = anyFace(solid, [](int) { return true; });
    return moveFace(solid, face, nudge(solid));
  }

  ModelChange movePoint(const Solid& solid) {
    const int face = anyFace(solid, [](int) { return true; });
    const std::vector<glm::dvec4>& points = solid.face(face).face.surface.points;
    const int index = random_.integer(0, sizeOf(points) - 1);
    const glm::dvec3 direction = random_.direction();
    return moveSurfacePoint(solid, face, index, points[index] + glm::dvec4(direction * nudge(solid), 0));
  }

  glm::dvec2 nudgeIn(const Solid& solid, const Surface& surface) {
    const SurfacePoint middle = surface.view().evaluate(surface.domain().centre());
    return {nudge(solid) / glm::length(middle.alongU), nudge(solid) / glm::length(middle.alongV)};
  }

  ModelChange moveTrimPoint(const Solid& solid) {
    const int id = anyFace(solid, [&](int each) { return isFlat(solid, each); });
    Face face = solid.face(id).face;
    TrimPointId point{random_.integer(0, sizeOf(face.loops) - 1)};
    point.curve = random_.integer(0, sizeOf(face.loops[point.loop]) - 1);
    point.point = random_.integer(0, sizeOf(face.loops[point.loop][point.curve].curve.points) - 1);
    setTrimPoint(face, point, trimPoint(face, point) + glm::dvec3(nudgeIn(solid, face.surface), 0));
    return sweepWalls(solid, id, std::move(face));
  }

  ModelChange moveWholeLoop(const Solid& solid) {
    const int id = anyFace(solid, [&](int each) { return solid.face(each).face.loops.size() > 1; });
    const Face& face = solid.face(id).face;
    const int loop = random_.integer(0, sizeOf(face.loops) - 1);
    return moveLoopAndWalls(solid, id, loop, nudgeIn(solid, face.surface));
  }

  Random random_;
  OcctSplitter splitter_;
};

}  // namespace trimlab

// Seeded random edits of a solid, of the sizes that `docs/solids.md` states.
#pragma once

#include <numbers>

#include "core/edit/face_edits.hpp"
#include "core/solid/editor.hpp"
#include "core/solid/healing.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"
#include "tests/support/random.hpp"

namespace trimlab {

class RandomEdits {
 public:
  struct Kind {
    std::string_view name;
    void (RandomEdits::*make)(const Solid&);
  };

  /// The solid has nothing that an edit of that kind applies to.
  struct NothingToEdit {};

  /// `scale` is a factor on how far faces and points move.
  RandomEdits(SolidEditor& editor, int seed, double scale = 1) : editor_(editor), random_(seed), scale_(scale) {}

  static std::vector<Kind> kinds() {
    return {{"drill through", &RandomEdits::drillThrough},
            {"drill to a depth", &RandomEdits::drillBlind},
            {"cut a rectangle", &RandomEdits::cutRectangle},
            {"cut a spline", &RandomEdits::cutSpline},
            {"move a hole", &RandomEdits::moveHole},
            {"change a diameter", &RandomEdits::resize},
            {"change a depth", &RandomEdits::deepen},
            {"delete a hole", &RandomEdits::removeHole},
            {"nudge a flat face", &RandomEdits::nudgeFlatFace},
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
  double nudge(const Solid& solid) { return scale_ * solid.size() * random_.real(-0.005, 0.005); }
  std::optional<double> anyDepth(const Solid& solid) {
    return random_.integer(0, 1) == 0 ? std::optional(width(solid)) : std::nullopt;
  }

  void drill(const Solid& solid, const std::optional<double>& depth) {
    const ExactForm place = anyPlace(solid);
    editor_.cut(solid.faces().begin()->first, SolidCut::round(place.origin, place.axis, width(solid), depth));
  }
  void drillThrough(const Solid& solid) { drill(solid, std::nullopt); }
  void drillBlind(const Solid& solid) { drill(solid, width(solid)); }

  void cutRectangle(const Solid& solid) {
    const glm::dvec2 half = glm::dvec2{width(solid), width(solid)} / 2.0;
    editor_.cut(solid.faces().begin()->first, {anyPlace(solid), rectangleLoop({-half, half}), anyDepth(solid)});
  }

  void cutSpline(const Solid& solid) {
    const double radius = width(solid);
    std::vector<glm::dvec2> points(random_.integer(4, 7));
    for (int i = 0; i < sizeOf(points); ++i) {
      const double angle = 2 * std::numbers::pi * i / sizeOf(points);
      points[i] = radius * random_.real(0.4, 1) * glm::dvec2(std::cos(angle), std::sin(angle));
    }
    editor_.cut(solid.faces().begin()->first, {anyPlace(solid), splineLoop(points), anyDepth(solid)});
  }

  void moveHole(const Solid& solid) {
    const RoundHole hole = anyHole(solid);
    const glm::dvec3 across = frameOf(hole.centre, hole.axis, random_.direction()).reference;
    editor_.moveHole(*hole.bore.begin(), across * hole.diameter * random_.real(0, 0.25));
  }

  void resize(const Solid& solid) {
    const RoundHole hole = anyHole(solid);
    editor_.resizeHole(hole, hole.diameter * random_.real(0.8, 1.2));
  }

  void deepen(const Solid& solid) {
    const RoundHole hole = anyHole(solid, true);
    editor_.setDepth(hole, hole.depth * random_.real(0.8, 1.2));
  }

  void removeHole(const Solid& solid) { editor_.apply(removeFeature(solid, anyHole(solid).faces)); }

  int anyFlatFace(const Solid& solid) {
    return anyFace(solid, [&](int each) {
      return isFlat(solid, each) && !hasTangentNeighbour(solid, facesContinuing(solid, each));
    });
  }

  /// As a hole moves by a share of its own size, this does by one of the shortest edge at its corners.
  void nudgeFlatFace(const Solid& solid) {
    const int face = anyFlatFace(solid);
    double shortest = solid.size();
    for (const int own : solid.edgesOf(face)) {
      for (int end = 0; end < 2; ++end) {
        for (const int edge : solid.edgesAt(solid.edges()[own].vertices[end])) {
          Box3 box;
          for (const glm::dvec3& point : pointsAlong(solid.edges()[edge].curve.spline)) box.add(point);
          shortest = std::min(shortest, box.diagonal());
        }
      }
    }
    editor_.apply(moveFace(solid, face, shortest * random_.real(-0.25, 0.25)));
  }

  void moveFlatFace(const Solid& solid) {
    const int face = anyFlatFace(solid);
    editor_.apply(moveFace(solid, face, nudge(solid)));
  }

  void moveAnyFace(const Solid& solid) {
    const int face = anyFace(solid, [](int) { return true; });
    editor_.apply(moveFace(solid, face, nudge(solid)));
  }

  void movePoint(const Solid& solid) {
    const int face = anyFace(solid, [](int) { return true; });
    const std::vector<glm::dvec4>& points = solid.face(face).face.surface.points;
    const int index = random_.integer(0, sizeOf(points) - 1);
    const glm::dvec3 direction = random_.direction();
    editor_.apply(moveSurfacePoint(solid, face, index, points[index] + glm::dvec4(direction * nudge(solid), 0)));
  }

  glm::dvec2 nudgeIn(const Solid& solid, const Surface& surface) {
    const SurfacePoint middle = surface.view().evaluate(surface.domain().centre());
    return {nudge(solid) / glm::length(middle.alongU), nudge(solid) / glm::length(middle.alongV)};
  }

  void moveTrimPoint(const Solid& solid) {
    const int id = anyFace(solid, [&](int each) { return isFlat(solid, each); });
    Face face = solid.face(id).face;
    TrimPointId point{random_.integer(0, sizeOf(face.loops) - 1)};
    point.curve = random_.integer(0, sizeOf(face.loops[point.loop]) - 1);
    point.point = random_.integer(0, sizeOf(face.loops[point.loop][point.curve].curve.points) - 1);
    setTrimPoint(face, point, trimPoint(face, point) + glm::dvec3(nudgeIn(solid, face.surface), 0));
    editor_.apply(sweepWalls(solid, id, std::move(face)));
  }

  void moveWholeLoop(const Solid& solid) {
    const int id = anyFace(solid, [&](int each) { return solid.face(each).face.loops.size() > 1; });
    const Face& face = solid.face(id).face;
    const int loop = random_.integer(0, sizeOf(face.loops) - 1);
    editor_.moveLoop(id, loop, nudgeIn(solid, face.surface));
  }

  SolidEditor& editor_;
  Random random_;
  double scale_;
};

}  // namespace trimlab

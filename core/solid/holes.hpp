// Which faces make up a hole.
#pragma once

#include "core/solid/solid.hpp"

namespace trimlab {

/// A round hole: its bore, with the counterbores, chamfers, fillets and floor that share its axis.
struct RoundHole {
  std::set<int> faces;
  /// Those on the cylinder that `diameter` is of.
  std::set<int> bore;
  /// Those that close its far end. A through hole has none.
  std::set<int> floor;
  /// The face in which it begins, and where the axis passes the middle of its mouth there.
  int host = -1;
  glm::dvec3 centre{0};
  /// A unit vector from there into the hole.
  glm::dvec3 axis{0};
  double diameter = 0;
  /// From `centre` to the far end of the bore.
  double depth = 0;
  /// The one by which it was found.
  int face = -1;

  bool isBlind() const { return !floor.empty(); }
};

/// The hole that the face is part of, if it is. Of a through hole's mouths, the one nearer to `near` is its beginning.
std::optional<RoundHole> roundHoleAt(const Solid& solid, int face, const std::optional<glm::dvec3>& near = {});

/// The faces of a hole of any shape, or of a boss: all that can be reached from `face` without entering another face
/// through one of its inner loops. It is empty if that is no small part of the solid.
std::set<int> featureAt(const Solid& solid, int face);

/// The faces that a move of the hole takes along: a round hole's, or else `featureAt`. Throws a Refusal if there are
/// none.
std::set<int> facesOfHole(const Solid& solid, int face);

/// The face with those that continue it on the same surface, as the other half of a bore does.
std::set<int> facesContinuing(const Solid& solid, int face);

}  // namespace trimlab

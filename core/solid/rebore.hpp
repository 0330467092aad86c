// A round hole as the cuts that would make it. Where its edges cannot follow an edit, because it would break into
// another face or out of the solid, it is closed and cut anew.
#pragma once

#include "core/solid/cutter.hpp"
#include "core/solid/holes.hpp"

namespace trimlab {

struct HolePlan {
  /// One cylinder, between two levels along the axis.
  struct Stage {
    double diameter = 0;
    glm::dvec2 levels{0};
    /// It is `RoundHole::bore`.
    bool isBore = false;
  };

  /// Nothing unless the hole has only cylinders and flat steps, and each can be reached from a mouth.
  static std::optional<HolePlan> of(const Solid& solid, const RoundHole& hole);

  Stage& bore() { return *std::ranges::find_if(stages, &Stage::isBore); }
  /// In the order in which to make them. Throws a Refusal if the stages no longer fit together.
  std::vector<SolidCut> cuts() const;

  glm::dvec3 centre{0};
  glm::dvec3 axis{0};
  /// From the mouth on.
  std::vector<Stage> stages;
  bool isThrough = false;
};

}  // namespace trimlab

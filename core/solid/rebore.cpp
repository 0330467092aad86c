#include "core/solid/rebore.hpp"

namespace trimlab {
namespace {

/// They narrow towards one stage from the mouth, and in a through hole also from the far end.
bool canBeReached(const HolePlan& plan) {
  const auto narrowest = std::ranges::min_element(plan.stages, {}, &HolePlan::Stage::diameter);
  const auto diameters = [](auto from, auto to) {
    return std::ranges::subrange(from, to) | std::views::transform(&HolePlan::Stage::diameter);
  };
  return std::ranges::is_sorted(diameters(plan.stages.begin(), narrowest + 1), std::greater()) &&
         std::ranges::is_sorted(diameters(narrowest, plan.stages.end())) &&
         (plan.isThrough || narrowest + 1 == plan.stages.end());
}

}  // namespace

std::optional<HolePlan> HolePlan::of(const Solid& solid, const RoundHole& hole) {
  std::vector<Stage> pieces;
  for (const int face : hole.faces) {
    const ImplicitSurface& surface = *solid.implicit(face);
    if (surface.kind() == SurfaceKind::plane) continue;
    if (surface.kind() != SurfaceKind::cylinder) return std::nullopt;
    Stage& piece = pieces.emplace_back(Stage{2 * surface.form().radius, {1e300, -1e300}, hole.bore.contains(face)});
    for (const int edge : solid.edgesOf(face)) {
      for (const glm::dvec3& point : pointsAlong(solid.edges()[edge].curve.spline)) {
        const double level = glm::dot(point - hole.centre, hole.axis);
        piece.levels = {std::min(piece.levels.x, level), std::max(piece.levels.y, level)};
      }
    }
  }
  std::ranges::sort(pieces, {}, [](const Stage& piece) { return piece.levels.x + piece.levels.y; });
  HolePlan plan{hole.centre, hole.axis, {pieces.front()}, !hole.isBlind()};
  for (const Stage& piece : pieces) {
    if (std::abs(piece.diameter - plan.stages.back().diameter) > solid.leastFeature()) plan.stages.push_back(piece);
    Stage& last = plan.stages.back();
    last.levels = {std::min(last.levels.x, piece.levels.x), std::max(last.levels.y, piece.levels.y)};
    last.isBore = last.isBore || piece.isBore;
  }
  return canBeReached(plan) ? std::optional(plan) : std::nullopt;
}

std::vector<SolidCut> HolePlan::cuts() const {
  const auto isTooShallow = [](const Stage& before, const Stage& after) { return after.levels.y <= before.levels.y; };
  if (!canBeReached(*this) || std::ranges::adjacent_find(stages, isTooShallow) != stages.end())
    throw Refusal("a step of the hole would vanish");
  const auto narrowest = std::ranges::min_element(stages, {}, &Stage::diameter);
  const double length = stages.back().levels.y;
  std::vector<SolidCut> cuts;
  for (auto stage = stages.end() - 1; stage != narrowest; --stage)
    cuts.push_back(SolidCut::round(centre + length * axis, -axis, stage->diameter, length - stage->levels.x));
  for (auto stage = stages.begin(); stage <= narrowest; ++stage)
    cuts.push_back(SolidCut::round(centre, axis, stage->diameter, stage->levels.y));
  for (SolidCut& cut : cuts) cut.gauge = SolidCut::Gauge::fromOrigin;
  if (isThrough) {
    cuts.back().depth = (std::max(narrowest->levels.x, 0.0) + narrowest->levels.y) / 2;
    cuts.back().gauge = SolidCut::Gauge::untilOut;
  }
  return cuts;
}

}  // namespace trimlab

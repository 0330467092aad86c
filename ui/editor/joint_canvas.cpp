#include "ui/editor/joint_canvas.hpp"

namespace trimlab {
namespace {

/// Control points can lie well outside the charts.
constexpr double farthestFromChart = 1;

double distanceFromUnitSquare(const glm::dvec2& unit) { return glm::distance(unit, glm::clamp(unit, 0.0, 1.0)); }

}  // namespace

JointCanvas::JointCanvas(const Model& model, int face, const glm::dmat4& modelFromPart, const View& view,
                         const glm::dvec2& corner) {
  for (const int id : facesJoinedTo(model, face)) {
    const Face& joined = model.faces[id];
    members_.push_back(
        {ChartMap(chartOf(joined).map), {joined.surface, modelFromPart, view, corner}, joined.surface.domain()});
  }
}

std::optional<glm::dvec2> JointCanvas::toScreen(const glm::dvec2& joint) const {
  std::optional<glm::dvec2> found;
  double least = 1e300;
  for (const Member& member : members_) {
    const std::optional<glm::dvec2> unit = member.chart.toUnit(joint, farthestFromChart);
    if (!unit || distanceFromUnitSquare(*unit) >= least) continue;
    least = distanceFromUnitSquare(*unit);
    found = member.canvas.toScreen(member.domain.min + *unit * member.domain.size());
    if (least == 0) break;
  }
  return found;
}

glm::dvec2 JointCanvas::toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const {
  glm::dvec2 found = guess.value_or(glm::dvec2(0));
  std::pair bestRank(1e300, 0.0);
  for (const Member& member : members_) {
    std::optional<glm::dvec2> start = guess ? member.chart.toUnit(*guess, farthestFromChart) : std::nullopt;
    if (start) start = member.domain.min + *start * member.domain.size();
    const glm::dvec2 uv = member.canvas.toDomain(screen, start);
    const glm::dvec2 unit = (uv - member.domain.min) / member.domain.size();
    const double miss = glm::distance(member.canvas.toScreen(uv).value_or(glm::dvec2(1e9)), screen);
    const std::pair rank(std::floor(miss), distanceFromUnitSquare(unit));
    if (rank < bestRank) found = member.chart.toJoint(unit);
    bestRank = std::min(bestRank, rank);
  }
  return found;
}

}  // namespace trimlab

#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/support/text.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

void runInfo(const ModelArgument& name, bool json) {
  const Scene scene = loadAndWarn(name);
  const Model& model = scene.model();
  const Box3& bounds = scene.bounds();
  std::map<std::string, int> kinds;
  for (const FacePlacement& placement : scene.placements())
    ++kinds[std::string(nameOf(model.faces[placement.face].kind))];

  if (json) {
    const auto listed = [](const glm::dvec3& point) { return std::array{point.x, point.y, point.z}; };
    const nlohmann::ordered_json report{{"faces", scene.placements().size()},
                                        {"skipped_faces", scene.document().skippedFaces},
                                        {"trim_curves", model.placedTrimCurveCount()},
                                        {"max_degree", model.highestDegree()},
                                        {"bounds", {{"min", listed(bounds.min)}, {"max", listed(bounds.max)}}},
                                        {"parts", model.parts.size()},
                                        {"instances", model.instances.size()},
                                        {"surfaces", kinds}};
    fmt::print("{}\n", report.dump(2));
    return;
  }
  std::vector<std::string> counts;
  counts.reserve(kinds.size());
  for (const auto& [kind, count] : kinds) counts.push_back(fmt::format("{} {}", count, kind));
  const auto written = [](const glm::dvec3& p) { return fmt::format("{:.6g}, {:.6g}, {:.6g}", p.x, p.y, p.z); };
  fmt::print("faces           {} ({})\n", scene.placements().size(), join(counts));
  fmt::print("skipped faces   {}\n", scene.document().skippedFaces);
  fmt::print("parts           {}\n", model.parts.size());
  fmt::print("instances       {}\n", model.instances.size());
  fmt::print("trim curves     {}\n", model.placedTrimCurveCount());
  fmt::print("highest degree  {}\n", model.highestDegree());
  fmt::print("bounds          ({}) to ({}) mm\n", written(bounds.min), written(bounds.max));
}

}  // namespace trimlab

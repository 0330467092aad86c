#include <algorithm>
#include <trimlab/trimlab.hpp>
#include "core/support/error.hpp"
#include "render/registry.hpp"
#include "techniques/shared/face_data_trim.hpp"

namespace trimlab {
namespace {

class PluginTrim final : public FaceDataTrim {
 public:
  explicit PluginTrim(TrimPlugin plugin) : plugin_(std::move(plugin)) {}

 private:
  ShaderText glsl() const override {
    return {ShaderText::including("trims/face_data.glsl").prelude, "the GLSL of " + plugin_.name, plugin_.glsl};
  }

  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override {
    std::vector<std::vector<TrimArc>> plain;
    for (const MonotoneLoop& loop : loops) {
      plain.emplace_back();
      for (const MonotoneCurve& curve : loop) {
        TrimArc& arc = plain.back().emplace_back();
        for (const glm::dvec3& point : curve.points) arc.points.push_back({point.x, point.y, point.z});
      }
    }
    TrimData data = plugin_.build(plain);
    return {std::move(data.words), data.count};
  }

  TrimPlugin plugin_;
};

}  // namespace

DomainPoint TrimArc::at(double t) const {
  if (points.size() < 2 || sizeOf(points) > maxDegree + 1) throw Error("an arc takes from 2 to 101 points");
  MonotoneCurve curve;
  for (const DomainPoint& point : points) curve.points.emplace_back(point.u, point.v, point.weight);
  const glm::dvec2 point = curve.at(t);
  return {point.x, point.y, 1};
}

void registerTrim(const TrimPlugin& plugin) {
  const auto hasItsName = [&](const TrimEntry& known) { return known.name == plugin.name; };
  if (plugin.name.empty() || plugin.name == "auto" || !plugin.build ||
      std::any_of(registry().trims().begin(), registry().trims().end(), hasItsName)) {
    throw UsageError("the trimming technique '" + plugin.name + "' needs a new name and a build function");
  }
  registry().add(TrimEntry{.name = plugin.name, .help = plugin.help, .make = [plugin](const Device&, const Settings&) {
                             return std::make_unique<PluginTrim>(plugin);
                           }});
}

}  // namespace trimlab

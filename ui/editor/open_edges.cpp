#include "ui/editor/open_edges.hpp"

#include <fmt/core.h>

#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

void drawOpening(const PartView& view, const Opening& opening, bool withGap) {
  for (const std::vector<glm::dvec3>& edge : opening.edges) view.drawLine(edge, palette::openEdge, em(0.16F));
  if (!withGap) return;
  view.drawLine({opening.widestGap[0], opening.widestGap[1]}, palette::ink, em(0.1F));
  if (const std::optional<glm::dvec2> middle = view.project((opening.widestGap[0] + opening.widestGap[1]) / 2.0))
    drawLabel(*middle + glm::dvec2(em(1), em(0.6F)), fmt::format("open by {:.3g} mm", opening.width()), palette::alarm);
}

}  // namespace

void OpenEdges::refresh(const Scene& scene) {
  if (std::exchange(revision_, scene.revision()) == scene.revision()) return;
  if (std::exchange(loadRevision_, scene.loadRevision()) != scene.loadRevision()) first_ = findOpenings(scene);
  present_ = findOpenings(scene, true);
  std::ranges::copy_if(first_, std::back_inserter(present_), [&](const Opening& opening) {
    const std::vector<Body>& bodies = scene.model().parts[opening.part].bodies;
    return opening.body < sizeOf(bodies) &&
           std::ranges::all_of(bodies[opening.body].faces(), [&](int face) { return scene.isAsLoaded(face); });
  });
}

void OpenEdges::draw(const Workbench& bench, const View& view, const glm::dvec2& corner) {
  // Dear ImGui can draw only so many lines in a window.
  constexpr std::size_t mostEdges = 2000;
  if (!bench.showsOpenEdges || bench.showsPreview) return;
  const Scene& scene = bench.scene();
  refresh(scene);
  std::size_t edges = 0;
  for (const Opening& opening : present_) {
    const std::vector<int> faces = scene.model().parts[opening.part].bodies[opening.body].faces();
    bool isFirst = true;
    for (int instance = 0; instance < sizeOf(scene.model().instances) && edges < mostEdges; ++instance) {
      const Instance& placed = scene.model().instances[instance];
      if (placed.part != opening.part ||
          std::ranges::none_of(faces, [&](int face) { return scene.isShown({face, instance}); }))
        continue;
      drawOpening({placed.modelFromPart, view, corner}, opening, std::exchange(isFirst, false));
      edges += opening.edges.size();
    }
  }
}

}  // namespace trimlab

#include "cuda/edge_pixels.hpp"

namespace trimlab {

void EdgePixels::find(const Planner& plan, DeviceSpan<const float> facings, bool dark) {
  spans_.fix(facings.size > 0 ? plan.spanCount() : 0);
  expectSizes(plan);
  work_.limitDegree(plan.deviceScene().highestDegree());
  work_.run(
      [&] {
        findSilhouettes(plan, facings);
        listPixels(plan, dark);
      },
      {&plan.lineVertices(), &plan.lines()});
}

void EdgePixels::expectSizes(const Planner& plan) {
  const double crossings = spans_.value() > 0 ? plan.vertexCount() / 6.0 : 0;
  const double lines = plan.lineCount() + crossings;
  const double columns = 6 * lines + 12 * glm::length(glm::dvec2(plan.plannedView().size));
  crossingCount_.expect(crossings);
  lineCount_.expect(lines);
  partCount_.expect(lines + columns / partLength());
  pixelCount_.expect(2.5 * columns);
}

void EdgePixels::findSilhouettes(const Planner& plan, DeviceSpan<const float> facings) {
  const PlanView view = plan.view();
  const FacingGrids grids{view.scene, view.bands.bands, plan.tileBands(), plan.gridSpans(), facings};
  work_.sum("count crossings", spans_, CountCrossings{grids}, firstCrossings_.span(),
            PictureLineTotals{plan.lineCount(), crossingCount_.slot(), lineCount_.slot()});
  work_.launch("list crossings", spans_, ListCrossings{grids, firstCrossings_.span(), crossings_.span()});
  work_.launch("write silhouettes", crossingCount_,
               WriteSilhouettes{grids, plan.plannedView(), crossings_.span(), silhouettes_.span()});
}

void EdgePixels::listPixels(const Planner& plan, bool dark) {
  work_.sum("project lines", lineCount_,
            ProjectLines{PictureView::of(plan.plannedView()), dark ? glsl::darkHalfWidth : 0, partLength(),
                         plan.lineVertices().span(), plan.lines().span(), plan.lineCount(), silhouettes_.span(),
                         lines_.span()},
            firstParts_.span(), partCount_.slot());
  const LineParts parts{lines_.span(), lineCount_.extent(), firstParts_.span(), partLength()};
  work_.sum("count edge pixels", partCount_, CountEdgePixels{parts}, firstPixels_.span(), pixelCount_.slot());
  work_.launch("write edge pixels", partCount_, WriteEdgePixels{parts, firstPixels_.span(), pixels_.span()});
}

}  // namespace trimlab

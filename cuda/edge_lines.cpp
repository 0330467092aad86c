#include "cuda/edge_lines.hpp"

namespace trimlab {

double EdgeLines::prepare(const Planner& plan, DeviceSpan<const float> facings) {
  spans_.fix(facings.size > 0 ? plan.spanCount() : 0);
  const double crossings = spans_.value() > 0 ? plan.vertexCount() / 6.0 : 0;
  crossingCount_.expect(crossings);
  lineCount_.expect(plan.lineCount() + crossings);
  work_.limitDegree(plan.deviceScene().highestDegree());
  return plan.lineCount() + crossings;
}

PictureLines EdgeLines::launch(const Planner& plan, DeviceSpan<const float> facings, float halfWidth) {
  const PlanView view = plan.view();
  const FacingGrids grids{view.scene, view.bands.bands, plan.tileBands(), plan.gridSpans(), facings};
  work_.sum("count crossings", spans_, CountCrossings{grids}, firstCrossings_.span(),
            PictureLineTotals{plan.lineCount(), crossingCount_.slot(), lineCount_.slot()});
  work_.launch("list crossings", spans_, ListCrossings{grids, firstCrossings_.span(), crossings_.span()});
  work_.launch("write silhouettes", crossingCount_,
               WriteSilhouettes{grids, plan.plannedView(), halfWidth > 0, crossings_.span(), silhouettes_.span()});
  return {PictureView::of(plan.plannedView()),
          halfWidth,
          plan.lineVertices().span(),
          plan.lines().span(),
          plan.lineCount(),
          silhouettes_.span()};
}

}  // namespace trimlab

#include "cuda/silhouettes.hpp"

namespace trimlab {

void Silhouettes::find(const Planner& planner, DeviceSpan<const float> known) {
  const PlanView plan = planner.view();
  const TileGrids grids{plan.scene,          plan.bands.bands,      planner.tileBands(),
                        planner.tileCount(), planner.tileOffsets(), planner.plannedView()};
  gridRows_.fix(planner.gridRowCount());
  gridPoints_.fix(planner.vertexCount());
  work_.run([&] {
    const DeviceSpan<const float> facings = known.size > 0 ? known : facings_.span();
    work_.launch("measure facing", gridRows_,
                 MeasureFacing{grids, known.size > 0 ? DeviceSpan<float>() : facings_.span(), strides_.span()});
    work_.launch("count silhouettes", gridPoints_, CountSilhouettePoints{facings, strides_.span(), offsets_.span()});
    work_.prefixSum(offsets_.span(), gridPoints_, vertexCount_);
    work_.launch("write silhouettes", gridPoints_, WriteSilhouettes{grids, facings, offsets_.span(), vertices_.span()});
  });
}

}  // namespace trimlab

#include "cuda/silhouettes.hpp"

namespace trimlab {

void Silhouettes::find(const Planner& planner) {
  const PlanView plan = planner.view();
  const TileGrids grids{plan.scene,          plan.bands.bands,      planner.tileBands(),
                        planner.tileCount(), planner.tileOffsets(), planner.plannedView()};
  gridPoints_.fix(planner.vertexCount());
  work_.run([&] {
    work_.launch("measure facing", gridPoints_, MeasureFacing{grids, facings_.span(), strides_.span()});
    work_.launch("count silhouettes", gridPoints_,
                 CountSilhouettePoints{facings_.span(), strides_.span(), offsets_.span()});
    work_.prefixSum(offsets_.span(), gridPoints_, vertexCount_);
    work_.launch("write silhouettes", gridPoints_,
                 WriteSilhouettes{grids, facings_.span(), offsets_.span(), vertices_.span()});
  });
}

}  // namespace trimlab

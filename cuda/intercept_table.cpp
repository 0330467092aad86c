#include "cuda/intercept_table.hpp"

namespace trimlab {

void InterceptTable::build(const PlanView& plan, std::span<const int> votes, double forcedDensity) {
  bands_.fix(plan.bandCount);
  segments_.fix(plan.segmentCount);
  work_.run([&] {
    if (!votes.empty()) work_.processor().upload(votes_.span().data, votes.data(), votes.size_bytes());
    sizeRows(plan, {votes_.span().data, sizeOf(votes)}, forcedDensity);
    fillRows(plan);
  });
}

void InterceptTable::sizeRows(const PlanView& plan, DeviceSpan<const int> votes, double forcedDensity) {
  work_.launch(
      "count scan lines", bands_,
      CountScanLines{plan.scene, plan.bands.bands, plan.tolerancePixels, votes, forcedDensity, firstRows_.span()});
  work_.prefixSum(firstRows_.span(), bands_, rowCount_);
  work_.launch("write strips", bands_, WriteStrips{firstRows_.span(), strips_.span()});
  work_.launch("clear rows", rowCount_, ClearCounts{rowSizes_.span()});
  work_.launch("mark crossed rows", segments_,
               MarkCrossedRows{{plan.bands, firstRows_.span()},
                               plan.segments,
                               rowCount_.extent(),
                               rowSizes_.span(),
                               crossed_.span(),
                               firstRuns_.span()});
  work_.prefixSum(firstRuns_.span(), segments_, runs_);
  // The first sum leaves each row's size one entry further on, and the second turns those into offsets.
  work_.processor().prefixSum(rowSizes_.span(), rowCount_.extent());
  work_.prefixSum(rowSizes_.span().from(1), rowCount_, interceptCount_);
}

void InterceptTable::fillRows(const PlanView& plan) {
  const DeviceSpan<int> cursors = rowSizes_.span().from(1);
  work_.launch("write intercepts", runs_,
               WriteIntercepts{{plan.bands, firstRows_.span()},
                               plan.segments,
                               segments_.extent(),
                               crossed_.span(),
                               firstRuns_.span(),
                               cursors,
                               unsorted_.span()});
  work_.launch("sort rows", rowCount_, SortRows{cursors, unsorted_.span(), rows_.span(), intercepts_.span()});
}

}  // namespace trimlab

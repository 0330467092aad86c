#include "techniques/table/kernels/intercept_table.hpp"

#include "cuda/kernel_check.hpp"

namespace trimlab::techniques::table {

void InterceptTable::start(const PlanView& plan, std::span<const int> votes, double forcedDensity) {
  bands_.fix(plan.bandCount);
  segments_.fix(plan.segmentCount);
  // As on real CAD files, whose bands are narrower the more of them there are.
  const double density = forcedDensity > 0 ? forcedDensity : 1 / plan.tolerancePixels;
  const double rows = 0.45 * plan.pictureDiagonal * density * std::sqrt(plan.bandCount);
  const double intercepts = 2.5 * rows + 6.0 * plan.segmentCount;
  rowCount_.expect(rows);
  interceptCount_.expect(intercepts);
  runs_.expect(plan.segmentCount + intercepts / rowsPerRun());
  work_.start([=, this] {
    if (!votes.empty()) work_.processor().upload(votes_.span().data, votes.data(), votes.size_bytes());
    sizeRows(plan, {votes_.span().data, sizeOf(votes)}, forcedDensity);
    fillRows(plan);
  });
}

void InterceptTable::sizeRows(const PlanView& plan, DeviceSpan<const int> votes, double forcedDensity) {
  work_.sum("count scan lines", bands_,
            CountScanLines{plan.scene, plan.bands.bands, plan.tolerancePixels, votes, forcedDensity}, firstRows_.span(),
            rowCount_.slot());
  work_.launch("write strips", bands_, WriteStrips{firstRows_.span(), strips_.span()});
  work_.launch("clear rows", rowCount_, ClearCounts{rowSizes_.span()});
  work_.sum("mark crossed rows", segments_,
            MarkCrossedRows{{plan.bands, firstRows_.span()},
                            plan.segments,
                            rowCount_.extent(),
                            rowsPerRun(),
                            rowSizes_.span(),
                            crossed_.span()},
            firstRuns_.span(), runs_.slot());
  // The first sum leaves each row's size one entry further on, and the second turns those into offsets.
  work_.sum("size rows", rowCount_, ReadCounts{rowSizes_.span()}, rowSizes_.span(), NoTotal());
  work_.sum("place rows", rowCount_, ReadCounts{cursors()}, cursors(), interceptCount_.slot());
}

void InterceptTable::fillRows(const PlanView& plan) {
  work_.launch("write intercepts", runs_,
               WriteIntercepts{{plan.bands, firstRows_.span()},
                               plan.segments,
                               segments_.extent(),
                               rowsPerRun(),
                               crossed_.span(),
                               firstRuns_.span(),
                               cursors(),
                               unsorted_.span()});
  work_.launch("sort rows", rowCount_, SortRows{cursors(), unsorted_.span(), rows_.span(), intercepts_.span()});
}

namespace {

struct InterceptTableCheck final : KernelCheck {
  explicit InterceptTableCheck(Backend& backend) : table(backend) {}

  KernelResults run(const Scene& /*scene*/, const Planner& plan) override {
    table.build(plan.view());
    return table.workspace().downloadOutputs();
  }

  InterceptTable table;
};

const KernelCheckRegistration<InterceptTableCheck> interceptTableCheck("intercept table");

}  // namespace
}  // namespace trimlab::techniques::table

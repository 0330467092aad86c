#pragma once

#include "cuda/planner.hpp"
#include "techniques/table/kernels/intercepts.hpp"

namespace trimlab::techniques::table {

/// Runs the kernels that size, fill and sort the u-intercept table of a plan.
class InterceptTable {
 public:
  explicit InterceptTable(Backend& backend) : work_(backend) {}

  /// Any `votes`, one for each band, set the density of scan lines in place of the plan's bound.
  /// See `CountScanLines` for `forcedDensity`, and `Workspace::start`: the plan and the votes last until `finish`.
  void start(const PlanView& plan, std::span<const int> votes = {}, double forcedDensity = 0);
  void finish() { work_.finish(); }
  void build(const PlanView& plan) {
    start(plan);
    finish();
  }

  /// For each band, its first row and its number of rows.
  const Output<glm::ivec2>& strips() const { return strips_; }
  /// For each row, where its intercepts begin and end.
  const Output<glm::ivec2>& rows() const { return rows_; }
  const Output<Intercept>& intercepts() const { return intercepts_; }

  std::size_t usedBytes() const { return strips_.usedBytes() + rows_.usedBytes() + intercepts_.usedBytes(); }
  const Workspace& workspace() const { return work_; }

 private:
  void sizeRows(const PlanView& plan, DeviceSpan<const int> votes, double forcedDensity);
  void fillRows(const PlanView& plan);
  int rowsPerRun() const { return 4 * work_.processor().spanLength(); }
  DeviceSpan<int> cursors() const { return rowSizes_.span().from(1); }

  Workspace work_;
  Counter bands_{work_, "bands"};
  Scratch<int> votes_{bands_};
  Scratch<int> firstRows_{bands_};
  Output<glm::ivec2> strips_{bands_};
  Counter segments_{work_, "trim segments"};
  Scratch<glm::ivec2> crossed_{segments_};
  Scratch<int> firstRuns_{segments_};
  Counter runs_{work_, "trim segments"};
  Counter rowCount_{work_, "scan lines"};
  Scratch<int> rowSizes_{rowCount_};
  Output<glm::ivec2> rows_{rowCount_};
  Counter interceptCount_{work_, "intercepts"};
  Scratch<Intercept> unsorted_{interceptCount_};
  Output<Intercept> intercepts_{interceptCount_};
};

}  // namespace trimlab::techniques::table

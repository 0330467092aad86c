#pragma once

#include <functional>
#include "experiments/sweep/folder.hpp"

namespace trimlab {

struct SweepProgress {
  std::string run;
  /// In repeats, of which `reused` were on disk already.
  int done;
  int reused;
  int total;
};

/// Makes the shard's results that are not in the folder yet. The runs of one model take turns, repeat by repeat, in a
/// forked process, which is replaced if it crashes or takes too long. So the caller must have started no threads.
void runSweep(const Sweep& sweep, const Shard& shard, const SweepFolder& folder, bool strict,
              const std::function<void(const SweepProgress&)>& tell);

}  // namespace trimlab

// Which pictures a batch has to draw, and where they go.
#pragma once

#include "ui/cli/render.hpp"

namespace trimlab {

/// Whether the arguments ask for anything but one picture with a plain name.
bool isBatch(const RenderArguments& arguments);

struct BatchView {
  /// What stands for `{view}`.
  std::string name;
  /// The value of that setting, and the step of the turntable if there is one.
  std::string direction;
  int step = 0;
};

class BatchPlan {
 public:
  struct Job {
    std::string source;
    std::string name;
    /// See `versionOfFile`.
    std::string version;
    /// Those that are not done yet, as indices into `views`.
    std::vector<int> views;
  };

  /// The arguments outlive it. Throws a UsageError if two pictures would have one name.
  explicit BatchPlan(const RenderArguments& arguments);

  const std::vector<Job>& jobs() const { return jobs_; }
  const std::vector<BatchView>& views() const { return views_; }
  /// Of all shards.
  int modelCount() const { return modelCount_; }
  /// The pictures of this shard that are there already.
  std::int64_t doneCount() const { return doneCount_; }

  RenderOutputs outputsOf(const Job& job, int view) const;
  /// Changes with all that the view's files are made from.
  std::string stampOf(const Job& job, int view) const;

 private:
  const RenderArguments& arguments_;
  std::vector<BatchView> views_;
  RenderOutputs patterns_;
  /// All that the files are made from, but for the model and the view.
  std::string recipe_;
  std::vector<Job> jobs_;
  int modelCount_ = 0;
  std::int64_t doneCount_ = 0;
};

}  // namespace trimlab

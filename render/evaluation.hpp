// What `--workload=surface` and `--workload=curve` time: evaluating points at equal steps, with nothing drawn.
#pragma once

#include "core/scene/scene.hpp"
#include "cuda/backend.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// All of it lasts while the work does.
struct EvaluationTask {
  /// One face with no loops.
  const Scene& scene;
  Backend& backend;
  const Settings& settings;
  /// The steps along each side of the surface. A curve, which is the surface's first row, takes their square.
  int steps;
};

struct EvaluationWork {
  /// One timed frame.
  std::function<void()> frame;
  /// Other ways to do the same, each timed as a stage of that name.
  std::map<std::string_view, std::function<void()>> variants;
};

/// A technique fills in what it can do. For the rest, the first registered technique that can stands in.
struct EvaluationOffer {
  std::function<int(const Settings&)> steps;
  std::function<EvaluationWork(const EvaluationTask&)> surface;
  std::function<EvaluationWork(const EvaluationTask&)> curve;
  /// The names of the `variants` that its work has.
  std::vector<std::string> variants;
};

}  // namespace trimlab

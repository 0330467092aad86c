// The same views through several settings, each judged against the ray caster.
#pragma once

#include <filesystem>
#include "experiments/accuracy.hpp"
#include "experiments/image_quality.hpp"
#include "experiments/measure.hpp"
#include "experiments/table.hpp"
#include "experiments/variants.hpp"

namespace trimlab {

struct ComparisonPlan {
  Settings base;
  std::vector<Axis> axes;
  /// Each is a view, that many times closer to a visible trim edge than the base camera.
  std::vector<double> zooms{1, 10, 100};
};

struct ComparedView {
  Picture picture;
  std::vector<PixelVerdict> verdicts;
  ImageQuality quality;

  std::int64_t count(PixelVerdict verdict) const { return std::count(verdicts.begin(), verdicts.end(), verdict); }
};

struct ComparedVariant {
  Variant variant;
  /// Why it could not be drawn. If there is a cause, nothing below is set.
  std::string failure;
  Measurement measurement;
  /// Spent on trim data in the first frame, and in a frame after an edit.
  double buildMilliseconds = 0;
  double rebuildMilliseconds = 0;
  std::vector<ComparedView> views;

  /// Over all views.
  std::int64_t count(PixelVerdict verdict) const;
  /// The means over all views.
  ImageQuality quality() const;
};

struct Comparison {
  ComparisonPlan plan;
  std::size_t faces = 0;
  std::vector<Picture> references;
  std::vector<ComparedVariant> variants;

  /// Such as `kdtree`, or `trim=table tolerance=2`.
  std::string labelOf(const ComparedVariant& variant) const;
  /// One row a variant.
  Table results() const;
};

/// Is told what comes next, and how many of all the steps are done.
using Progress = std::function<void(const std::string& step, int done, int total)>;

/// Needs a current context. A variant that fails does not stop the others. Each is timed with all of its own
/// settings, and judged on the views, the size and the copies of the base.
Comparison compare(const Scene& model, const ComparisonPlan& plan, const Progress& progress);

/// Writes report.html and results.csv into a folder, and returns the main columns as text.
std::string writeComparison(const Comparison& comparison, const std::string& model,
                            const std::filesystem::path& folder);

/// One page that needs no other file.
std::string comparisonReport(const Comparison& comparison, const std::string& modelName);

}  // namespace trimlab

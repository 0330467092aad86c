// The same views through several settings, each judged against the ray caster.
#pragma once

#include <filesystem>
#include "experiments/bench.hpp"
#include "experiments/table.hpp"
#include "experiments/variants.hpp"

namespace trimlab {

struct ComparisonPlan {
  Settings base;
  std::vector<Axis> axes;
  /// Each is a view, that many times closer to a visible trim edge than the base camera.
  std::vector<double> zooms{1, 10, 100};
  /// How often each variant is timed in each view.
  int repeats = 3;
};

/// What is compared if nothing else is asked for.
Axis everyTrimFor(const Settings& base);

struct ComparedView {
  Trial trial;
  Picture picture;
  std::vector<PixelVerdict> verdicts;
};

struct ComparedVariant {
  Variant variant;
  /// Why it could not be drawn. If there is a cause, it has no views.
  std::string failure;
  std::vector<ComparedView> views;

  /// Over all views; see `Metric::OverViews`.
  Figures figures() const;
};

struct Comparison {
  ComparisonPlan plan;
  std::size_t faces = 0;
  /// What each view should look like.
  std::vector<Picture> references;
  std::vector<ComparedVariant> variants;
  /// What drew: OpenGL's renderer, the kernels, or both.
  std::string renderer;

  /// Such as `kdtree`, or `trim=table tolerance=2`.
  std::string labelOf(const ComparedVariant& variant) const;
  /// The settings of a variant in one of the views.
  Settings settingsIn(int view, Settings settings) const;
  /// One row a variant, with its figures over all views and then in each.
  Table results() const;
  /// For reading: one row for each view and variant, with the main figures.
  Table summary() const;
};

/// Is told what comes next, and how many of all the steps are done.
using Progress = std::function<void(const std::string& step, int done, int total)>;

/// In each view the variants take turns, one repeat each. One that fails does not stop the others.
Comparison compare(const Scene& model, const ComparisonPlan& plan, const Progress& progress);

/// Writes report.html and results.csv into a folder, and returns the main columns as text.
std::string writeComparison(const Comparison& comparison, const std::string& model,
                            const std::filesystem::path& folder);

/// One page that needs no other file.
std::string comparisonReport(const Comparison& comparison, const std::string& modelName);

}  // namespace trimlab

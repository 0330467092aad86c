// What the figures and tables of one sweep call things, and the colours in which they draw them.
#pragma once

#include "experiments/sweep/sweep.hpp"

namespace trimlab {

/// Whether a dimension chooses techniques.
bool isTechniqueAxis(const std::string& dimension);
/// Whether it changes what is drawn, as the model or the zoom does, and not how. Figures that differ in such a
/// dimension are no rivals.
bool changesSubject(const std::string& dimension);

/// A file's name without its folders and extensions, or a demo's without `demo:`.
std::string shortModelName(const std::string& label);

class Vocabulary {
 public:
  explicit Vocabulary(const Sweep& sweep);

  /// Of a dimension or a column, with no unit.
  std::string titleOf(const std::string& name) const;
  /// As it stands under the title of its dimension.
  std::string valueOf(const std::string& dimension, const std::string& value) const;
  /// As it stands alone, such as `kdtree`, `×100` or `tolerance 0.5`.
  std::string phraseFor(const std::string& dimension, const std::string& value) const;
  /// The same for several dimensions of a run. Those that mean nothing to it are left out.
  std::string phraseFor(const std::vector<std::string>& dimensions, const Run& run) const;

  /// Each choice of techniques, such as `tess + kdtree`, if the sweep has more than one.
  std::vector<std::string> techniques() const;
  /// A small number that a run's techniques have in every figure, or nothing if the sweep has only one choice of them.
  /// A technique keeps its number from sweep to sweep, unless another of the same sweep has taken it.
  std::optional<int> styleOf(const Run& run) const;
  /// The same for a series of a sweep that has only one choice of techniques.
  int styleOf(const std::string& seriesLabel);
  /// As `#rrggbb`.
  std::string colourOf(int style) const;

 private:
  std::string techniqueOf(const Run& run) const;
  void assignStyles();

  const Sweep& sweep_;
  std::vector<std::string> techniqueAxes_;
  std::map<std::string, std::string> shortNames_;
  std::map<std::string, int> styles_;
  std::map<int, std::string> ownColours_;
};

}  // namespace trimlab

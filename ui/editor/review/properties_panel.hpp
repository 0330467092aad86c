#pragma once

#include "ui/editor/workbench.hpp"

namespace trimlab {

/// What is measured, or else what is selected; and below that, how the model is shown. It fills the current window.
class PropertiesPanel {
 public:
  explicit PropertiesPanel(Workbench& bench) : bench_(bench) {}

  void show();
  /// Puts what it shows on the clipboard.
  void copy();

 private:
  /// The model as loaded and edited, and the node, the body and the face that are selected.
  using Subject = std::tuple<Revision, std::uint64_t, int, int, int>;

  const std::vector<Readout>& readouts();
  std::vector<Readout> describeFace() const;
  std::vector<Readout> describeNode(int node) const;
  /// Those of the selected node, or all.
  glm::ivec2 instances() const;
  void addMeasures();

  Workbench& bench_;
  Subject subject_;
  std::vector<Readout> ofSelection_;
  /// The volume would take a while, and is left until it is asked for.
  bool lacksMeasures_ = false;
};

}  // namespace trimlab

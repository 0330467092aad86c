#pragma once

#include "experiments/figures/chart.hpp"

namespace trimlab {

/// Where the parts of a chart go, in inches from its lower left corner, for text of 8 points.
class Layout {
 public:
  struct Note {
    glm::dvec2 centre;
    const ChartPoint* point;
  };

  /// The chart has panels, and outlives this.
  explicit Layout(const Chart& chart);

  /// The chart's own, or else one that suits its panels.
  const glm::dvec2& size() const { return size_; }
  /// The key runs along the top.
  int keyRows() const { return keyRows_; }
  Box2 boxOf(int panel) const;

  /// A panel leaves the naming of a scale to its neighbour on the left or below, if they share it.
  bool namesY(int panel) const;
  bool namesX(int panel) const;
  /// Whether the names along x need a slant to fit.
  bool slants(const Scale& scale) const;

  // The centres of a panel's texts.
  glm::dvec2 xLabelOf(int panel) const;
  glm::dvec2 yLabelOf(int panel) const;
  glm::dvec2 titleOf(int panel) const;
  /// Each is on the side of its point that has the most room.
  std::vector<Note> notesOf(int panel) const;

 private:
  void fitKey();
  void fitColumns();
  void fitRows();

  const Chart& chart_;
  glm::dvec2 size_{0};
  glm::dvec2 panelSize_{0};
  int keyRows_ = 0;
  double keyHeight_ = 0;
  /// Beside and above the first panel, and between two.
  double left_ = 0;
  double top_ = 0;
  glm::dvec2 gap_{0};
  double ticksHeight_ = 0;
};

}  // namespace trimlab

#include "experiments/figures/layout.hpp"

#include <algorithm>
#include <array>

namespace trimlab {
namespace {

constexpr double letterWidth = 0.062, lineHeight = 0.15, padding = 0.06;

double widthOf(const std::string& text) {
  return letterWidth *
         static_cast<double>(std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

double widestTickOf(const Scale& scale) {
  double widest = 0;
  for (const Scale::Tick& tick : scale.ticks) widest = std::max(widest, widthOf(tick.text));
  return widest;
}

double sharedAreaOf(const Box2& a, const Box2& b) {
  const glm::dvec2 size = glm::max(a.intersection(b).size(), 0.0);
  return size.x * size.y;
}

}  // namespace

Layout::Layout(const Chart& chart) : chart_(chart) {
  constexpr double onePanel = 4.5, twoColumnsOfAPaper = 7;
  size_.x = chart.size.empty() ? (chart.columns == 1 ? onePanel : twoColumnsOfAPaper) : chart.size[0];
  fitKey();
  fitColumns();
  fitRows();
}

void Layout::fitKey() {
  constexpr double sampleWidth = 0.6;
  int entries = 0;
  double widest = 0;
  for (const SeriesLook& look : chart_.looks) {
    entries += look.label.empty() ? 0 : 1;
    widest = std::max(widest, widthOf(look.label));
  }
  const int columns = std::max(static_cast<int>(size_.x / (widest + sampleWidth)), 1);
  keyRows_ = (entries + columns - 1) / columns;
  keyHeight_ = keyRows_ == 0 ? 0 : keyRows_ * lineHeight + padding;
}

void Layout::fitColumns() {
  constexpr double right = 0.12, narrowest = 0.2;
  double widestTick = 0;
  for (const Scale& scale : chart_.yScales) widestTick = std::max(widestTick, widestTickOf(scale));
  left_ = widestTick + 2 * lineHeight;
  gap_.x = 2 * right;
  for (int panel = 0; panel < sizeOf(chart_.panels); ++panel) {
    if (panel % chart_.columns > 0 && namesY(panel)) gap_.x = left_ + right;
  }
  panelSize_.x = std::max((size_.x - left_ - right - (chart_.columns - 1) * gap_.x) / chart_.columns, narrowest);
}

void Layout::fitRows() {
  constexpr double sineOfSlant = 0.58, lowest = 0.2;
  const int rows = (sizeOf(chart_.panels) + chart_.columns - 1) / chart_.columns;
  for (const Scale& scale : chart_.xScales)
    ticksHeight_ = std::max(ticksHeight_, lineHeight + (slants(scale) ? sineOfSlant * widestTickOf(scale) : 0));
  const bool hasTitles = std::ranges::any_of(chart_.panels, [](const Panel& panel) { return !panel.title.empty(); });
  top_ = padding + (hasTitles ? lineHeight : 0);
  const double bottom = ticksHeight_ + lineHeight + padding;
  gap_.y = top_ + bottom - lineHeight;
  for (int panel = 0; panel < (rows - 1) * chart_.columns; ++panel) {
    if (namesX(panel)) gap_.y = top_ + bottom;
  }
  const double taken = keyHeight_ + top_ + (rows - 1) * gap_.y + bottom;
  size_.y = chart_.size.empty() ? taken + rows * std::min(0.75 * panelSize_.x, rows == 1 ? 2.2 : 1.6) : chart_.size[1];
  panelSize_.y = std::max((size_.y - taken) / rows, lowest);
}

bool Layout::namesY(int panel) const {
  return panel % chart_.columns == 0 || chart_.panels[panel - 1].y != chart_.panels[panel].y;
}

bool Layout::namesX(int panel) const {
  const int below = panel + chart_.columns;
  return below >= sizeOf(chart_.panels) || chart_.panels[below].x != chart_.panels[panel].x;
}

bool Layout::slants(const Scale& scale) const {
  return scale.hasCategories && (widestTickOf(scale) + padding) * (scale.most - scale.least) > panelSize_.x;
}

Box2 Layout::boxOf(int panel) const {
  const glm::dvec2 steps(panel % chart_.columns, -(panel / chart_.columns));
  const glm::dvec2 corner = glm::dvec2(left_, size_.y - keyHeight_ - top_ - panelSize_.y) + steps * (panelSize_ + gap_);
  return {corner, corner + panelSize_};
}

glm::dvec2 Layout::xLabelOf(int panel) const {
  return {boxOf(panel).centre().x, boxOf(panel).min.y - ticksHeight_ - 2 * padding};
}
glm::dvec2 Layout::yLabelOf(int panel) const {
  return {boxOf(panel).min.x - left_ + 0.6 * lineHeight, boxOf(panel).centre().y};
}
glm::dvec2 Layout::titleOf(int panel) const { return {boxOf(panel).centre().x, boxOf(panel).max.y + 0.6 * lineHeight}; }

std::vector<Layout::Note> Layout::notesOf(int panel) const {
  constexpr double markerRadius = 0.045;
  const Box2 box = boxOf(panel);
  const Scale &x = chart_.xScales[chart_.panels[panel].x], &y = chart_.yScales[chart_.panels[panel].y];
  std::vector<Note> notes;
  std::vector<Box2> taken;
  for (const Series& series : chart_.panels[panel].series) {
    for (const ChartPoint& point : series.points) {
      if (!x.holds(point.x.value) || !y.holds(point.y.value)) continue;
      const glm::dvec2 place = box.min + box.size() * glm::dvec2(x.shareOf(point.x.value), y.shareOf(point.y.value));
      taken.push_back(Box2{place, place}.grown(glm::dvec2(markerRadius)));
      if (!point.note.empty()) notes.push_back({place, &point});
    }
  }
  for (Note& note : notes) {
    const glm::dvec2 half(widthOf(note.point->note) / 2, 0.35 * lineHeight);
    // The corners come first, since whiskers run along the axes.
    const std::array<glm::dvec2, 8> sides{
        {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {0, 1.4}, {0, -1.4}, {1.3, 0}, {-1.3, 0}}};
    const auto boxOn = [&](const glm::dvec2& side) {
      const glm::dvec2 centre = note.centre + side * (half + 0.6 * markerRadius);
      return Box2{centre - half, centre + half};
    };
    const auto clashOn = [&](const glm::dvec2& side) {
      double area = 4 * half.x * half.y - sharedAreaOf(boxOn(side), box);
      for (const Box2& other : taken) area += sharedAreaOf(boxOn(side), other);
      return std::round(area * 1e3);
    };
    taken.push_back(boxOn(std::ranges::min(sides, {}, clashOn)));
    note.centre = taken.back().centre();
  }
  return notes;
}

}  // namespace trimlab

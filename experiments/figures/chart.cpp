#include "experiments/figures/chart.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/demo/demos.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// Values that are empty do not count.
bool areNumbers(std::vector<std::string> values) {
  std::erase(values, "");
  return values.size() > 1 &&
         std::ranges::all_of(values, [](const std::string& value) { return parseNumber(value).has_value(); });
}

/// What the numbers of a setting or of a demo's parameter count, if that needs saying.
std::string unitOfAxis(const std::string& name) {
  for (const Setting& setting : settingTable()) {
    if (setting.name == name) return setting.unit;
  }
  for (const Demo& demo : demos()) {
    for (const DemoParameter& parameter : demo.parameters) {
      if (parameter.name == name) return parameter.unit;
    }
  }
  return "";
}

bool isDimensionOf(const Sweep& sweep, const std::string& name) {
  return std::ranges::count(sweep.dimensions(), name) > 0;
}

/// Left open, a plot takes means where a line for each model would be too many, or would not be rivals.
bool takesMeans(const Sweep& sweep, const MachineResults& results, const PlotRequest& request) {
  constexpr int mostModelsApart = 3;
  const auto isModel = [](const ScaleRequest& x) { return x.name == "model"; };
  if (request.panels == "model" || std::ranges::any_of(request.xs, isModel)) return false;
  if (request.takesMeans != Wish::open) return request.takesMeans == Wish::yes;
  const auto isColumn = [&](const ScaleRequest& x) { return !isDimensionOf(sweep, x.name); };
  return Selection(sweep, results, request.where, true).modelCount() >
         (std::ranges::any_of(request.xs, isColumn) ? 1 : mostModelsApart);
}

class ChartMaker {
 public:
  ChartMaker(const Sweep& sweep, const MachineResults& results, const PlotRequest& request, Vocabulary& words)
      : sweep_(sweep),
        request_(request),
        words_(words),
        takesMeans_(takesMeans(sweep, results, request)),
        selection_(sweep, results, request.where, takesMeans_),
        chart_{.name = request.name, .title = request.title, .size = request.size} {}

  Chart make(std::vector<std::string>& warnings) && {
    if (const auto lacks = describeLacks(selection_, request_.name)) warnings.push_back(*lacks);
    const std::vector<std::string> parts =
        request_.panels.empty() ? std::vector<std::string>{""} : selection_.valuesOf(request_.panels);
    for (int y = 0; y < sizeOf(request_.ys); ++y) {
      for (const std::string& part : parts) {
        for (int x = 0; x < sizeOf(request_.xs); ++x) chart_.panels.push_back(panelOf(x, y, part));
      }
    }
    for (int x = 0; x < sizeOf(request_.xs); ++x) chart_.xScales.push_back(xScaleOf(x));
    for (int y = 0; y < sizeOf(request_.ys); ++y)
      chart_.yScales.push_back(columnScale(request_.ys[y], &Panel::y, y, &ChartPoint::y));
    constexpr int mostColumns = 4;
    const int count = request_.xs.size() > 1 ? sizeOf(request_.xs)
                                             : std::max(parts.size() > 1 ? sizeOf(parts) : sizeOf(request_.ys), 1);
    const int rows = (count + mostColumns - 1) / mostColumns;
    chart_.columns = (count + rows - 1) / rows;
    describe();
    dropWhatCannotShow(warnings);
    return std::move(chart_);
  }

 private:
  /// Against a column, the runs of a series differ in one number, which is written beside their points.
  std::string axisAlongSeries(const ResultCell& cell, const std::vector<std::string>& varying) const {
    std::string along;
    for (const std::string& axis : varying) {
      if (!areNumbers(selection_.valuesOf(axis)) || cell.run->values.at(axis).empty()) continue;
      // A technique's own option comes before a setting that all have.
      const auto lacksIt = [&](const ResultCell& other) { return other.run->standsFor.contains(axis); };
      if (along.empty() || std::ranges::any_of(selection_.cells(), lacksIt)) along = axis;
    }
    return along;
  }

  int lookOf(const ResultCell& cell, std::vector<std::string> dimensions, const std::string& x) {
    SeriesLook look{.label = words_.phraseFor(dimensions, *cell.run)};
    look.isLevel = cell.run->standsFor.contains(x);
    const auto known = std::ranges::find(chart_.looks, look.label, &SeriesLook::label);
    if (known != chart_.looks.end()) return static_cast<int>(known - chart_.looks.begin());
    const std::optional<int> ofTechnique = words_.styleOf(*cell.run);
    look.style = ofTechnique ? *ofTechnique : words_.styleOf(look.label);
    look.colour = ofTechnique && isTechniqueAxis(x) ? "#555555" : words_.colourOf(look.style);
    std::erase_if(dimensions, [&](const std::string& each) { return isTechniqueAxis(each) && !isTechniqueAxis(x); });
    if (ofTechnique)
      look.variation =
          variations_.try_emplace(words_.phraseFor(dimensions, *cell.run), sizeOf(variations_)).first->second;
    chart_.looks.push_back(look);
    return sizeOf(chart_.looks) - 1;
  }

  /// Where the cell lies along x: nowhere, at one place, or at each value that it stands for.
  std::vector<Estimate> placesOf(const ResultCell& cell, const std::string& x) const {
    if (!isDimensionOf(sweep_, x)) {
      const std::optional<Estimate> found = selection_.estimate(cell, x, request_.spread);
      return found ? std::vector{*found} : std::vector<Estimate>();
    }
    const std::vector<std::string> all = selection_.valuesOf(x);
    std::vector<Estimate> places;
    for (const std::string& value : selection_.valuesOf(cell, x)) {
      const std::optional<double> place =
          areNumbers(all) ? parseNumber(value) : std::optional<double>(std::ranges::find(all, value) - all.begin());
      if (place) places.push_back({*place, *place, *place});
    }
    return places;
  }

  Panel panelOf(int xIndex, int yIndex, const std::string& part) {
    const std::string &x = request_.xs[xIndex].name, &y = request_.ys[yIndex].name;
    Panel panel{part.empty() ? "" : words_.phraseFor(request_.panels, part), xIndex, yIndex, {}, {}};
    const std::vector<std::string> varying = selection_.varyingBesides({x, request_.panels});
    std::map<int, std::multimap<double, ChartPoint>> ofLooks;
    for (const ResultCell& cell : selection_.cells()) {
      if (!request_.panels.empty() && std::ranges::count(selection_.valuesOf(cell, request_.panels), part) == 0)
        continue;
      const std::optional<Estimate> height = selection_.estimate(cell, y, request_.spread);
      if (!height) continue;
      const std::string along = isDimensionOf(sweep_, x) ? "" : axisAlongSeries(cell, varying);
      std::vector<std::string> naming = varying;
      std::erase(naming, along);
      const std::string step = along.empty() ? "" : cell.run->values.at(along);
      if (!along.empty()) notedAxes_.insert(words_.titleOf(along));
      for (const Estimate& place : placesOf(cell, x)) {
        const int look = lookOf(cell, naming, x);
        const std::string colour = words_.colourOf(words_.styleOf(*cell.run).value_or(chart_.looks[look].style));
        ofLooks[look].emplace(parseNumber(step).value_or(place.value),
                              ChartPoint{place, *height, along.empty() ? "" : words_.valueOf(along, step), colour});
      }
    }
    for (const auto& [look, points] : ofLooks) {
      Series& series = panel.series.emplace_back(Series{look, {}});
      for (const auto& [order, point] : points) series.points.push_back(point);
    }
    const bool areRivals = std::ranges::none_of(varying, changesSubject);
    if (!isDimensionOf(sweep_, x) && (request_.joinsFront == Wish::open ? areRivals : request_.joinsFront == Wish::yes))
      joinFront(panel, {metricNamed(x).moreIsBetter ? -1 : 1, metricNamed(y).moreIsBetter ? -1 : 1});
    return panel;
  }

  static void joinFront(Panel& panel, const glm::dvec2& signs) {
    std::vector<glm::dvec2> costs;
    for (const Series& series : panel.series) {
      for (const ChartPoint& point : series.points) costs.push_back(signs * glm::dvec2(point.x.value, point.y.value));
    }
    for (const glm::dvec2& cost : paretoFront(costs)) panel.front.push_back(signs * cost);
    if (signs.x < 0) std::ranges::reverse(panel.front);
  }

  /// All panels with that scale share it.
  Scale columnScale(const ScaleRequest& request, int Panel::* scale, int index,
                    Estimate ChartPoint::* coordinate) const {
    std::vector<double> values, ends;
    bool carriesBars = false;
    for (const Panel& panel : chart_.panels) {
      if (panel.*scale != index) continue;
      carriesBars = carriesBars || (scale == &Panel::y && chart_.xScales[panel.x].hasCategories);
      for (const Series& series : panel.series) {
        for (const ChartPoint& point : series.points) {
          values.push_back((point.*coordinate).value);
          ends.insert(ends.end(), {(point.*coordinate).low, (point.*coordinate).high});
        }
      }
    }
    return Scale::ofColumn(request, words_.titleOf(request.name), metricNamed(request.name).unit, values, ends,
                           carriesBars);
  }

  Scale xScaleOf(int index) const {
    const ScaleRequest& request = request_.xs[index];
    if (!isDimensionOf(sweep_, request.name)) return columnScale(request, &Panel::x, index, &ChartPoint::x);
    std::vector<std::string> names = selection_.valuesOf(request.name);
    std::string label = words_.titleOf(request.name);
    if (!areNumbers(names)) {
      for (std::string& name : names) name = name.empty() ? "(its own)" : words_.valueOf(request.name, name);
      return Scale::ofCategories(request.label.empty() ? label : request.label, names);
    }
    std::vector<double> values;
    for (const std::string& name : names) {
      if (const std::optional<double> value = parseNumber(name)) values.push_back(*value);
    }
    if (const std::string unit = unitOfAxis(request.name); !unit.empty()) label += " (" + unit + ")";
    return Scale::ofSetting(request, label, values);
  }

  void describe() {
    const auto titlesOf = [&](const std::vector<ScaleRequest>& scales) {
      std::vector<std::string> titles(scales.size());
      std::ranges::transform(scales, titles.begin(),
                             [&](const ScaleRequest& scale) { return words_.titleOf(scale.name); });
      return join(titles, " and ");
    };
    if (chart_.title.empty()) chart_.title = titlesOf(request_.ys) + " against " + titlesOf(request_.xs);
    std::vector<std::string> sentences;
    if (takesMeans_ && selection_.modelCount() > 1) {
      constexpr std::array whiskers{"", "; whiskers span the models", "; whiskers are one standard deviation"};
      sentences.push_back(fmt::format("Means over {} models{}.", selection_.modelCount(),
                                      whiskers.at(static_cast<std::size_t>(request_.spread))));
    } else if (sweep_.repeats > 1 && request_.spread != SpreadKind::none) {
      sentences.emplace_back("Whiskers on times span the repeats.");
    }
    if (!notedAxes_.empty())
      sentences.push_back("Numbers give the " + join({notedAxes_.begin(), notedAxes_.end()}, " or the ") + ".");
    if (std::ranges::any_of(chart_.panels, [](const Panel& panel) { return !panel.front.empty(); }))
      sentences.emplace_back("The grey band joins the best trade-offs.");
    chart_.method = join(sentences, " ");
  }

  void dropWhatCannotShow(std::vector<std::string>& warnings) {
    int outside = 0, empty = 0;
    for (const Panel& panel : chart_.panels) {
      empty += panel.series.empty() ? 1 : 0;
      for (const Series& series : panel.series) {
        for (const ChartPoint& point : series.points)
          outside +=
              chart_.xScales[panel.x].holds(point.x.value) && chart_.yScales[panel.y].holds(point.y.value) ? 0 : 1;
      }
    }
    if (outside > 0)
      warnings.push_back(fmt::format("the scales of {} leave out {} of the points", chart_.name, outside));
    if (empty == sizeOf(chart_.panels)) {
      chart_.panels.clear();
      warnings.push_back(fmt::format("{} is not drawn: no run has figures for {}", chart_.name, chart_.title));
    } else if (empty > 0) {
      warnings.push_back(fmt::format("no run has the figures for {} of the panels of {}", empty, chart_.name));
    }
  }

  const Sweep& sweep_;
  const PlotRequest& request_;
  Vocabulary& words_;
  bool takesMeans_;
  Selection selection_;
  Chart chart_;
  std::map<std::string, int> variations_;
  std::set<std::string> notedAxes_;
};

}  // namespace

Chart chartOf(const Sweep& sweep, const MachineResults& results, const PlotRequest& request, Vocabulary& words,
              std::vector<std::string>& warnings) {
  return ChartMaker(sweep, results, request, words).make(warnings);
}

std::vector<glm::dvec2> paretoFront(std::vector<glm::dvec2> points) {
  std::ranges::sort(points, {}, [](const glm::dvec2& point) { return std::pair(point.x, point.y); });
  std::vector<glm::dvec2> front;
  for (const glm::dvec2& point : points) {
    if (front.empty() || point.y < front.back().y) front.push_back(point);
  }
  return front;
}

std::vector<PlotRequest> usualPlots(const Sweep& sweep, const MachineResults& results) {
  const Selection all(sweep, results, {}, false);
  const auto has = [&](const char* column) {
    return std::ranges::any_of(
        results.rows, [&](const ResultRow& row) { return row.figures.contains(column) && row.figures.at(column) > 0; });
  };
  const auto rank = [&](const std::string& dimension) {
    const std::vector<std::string> values = all.valuesOf(dimension);
    return std::tuple(areNumbers(values), dimension != "model" && values.size() > 1, values.size());
  };
  const std::string x = std::ranges::max(sweep.dimensions(), {}, rank);
  std::vector<PlotRequest> requests;
  for (const char* y : {"frame_ms_median", "trim_bytes", "error_px_max", "wrong_pixels", "psnr_db"}) {
    if (has(y)) requests.push_back({.xs = {{x}}, .ys = {{y}}});
  }
  PlotRequest tradeOffs{.ys = {{"frame_ms_median"}}};
  for (const char* cost : {"trim_allocated_bytes", "error_px_max"}) {
    if (has(cost)) tradeOffs.xs.push_back({cost});
  }
  std::vector<std::string> rivals = all.varyingBesides({"model"}), subjects = rivals;
  std::erase_if(rivals, changesSubject);
  std::erase_if(subjects, std::not_fn(changesSubject));
  if (subjects.size() == 1) tradeOffs.panels = subjects[0];
  if (!tradeOffs.xs.empty() && !rivals.empty() && subjects.size() <= 1) requests.push_back(tradeOffs);
  return requests;
}

}  // namespace trimlab

#include "experiments/figures/scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trimlab {
namespace {

std::string tickText(double value) { return fmt::format("{:.7g}", value); }

/// At 1, 2 and 5 times the powers of ten, or at fewer or more places if the range needs that.
std::vector<double> logarithmicTicks(double least, double most) {
  const double decades = std::log10(most / least);
  if (!std::isfinite(decades)) return {};
  std::vector<double> leads{1};
  if (decades < 2.2) leads = {1, 2, 5};
  if (decades < 0.8) leads = {1, 1.5, 2, 3, 5, 7};
  std::vector<double> ticks;
  const int stride = 1 + static_cast<int>(decades / 7);
  for (int power = static_cast<int>(std::floor(std::log10(least))); power <= std::log10(most); power += stride) {
    for (const double lead : leads) {
      if (const double tick = lead * std::pow(10.0, power); tick >= least && tick <= most) ticks.push_back(tick);
    }
  }
  return ticks;
}

std::vector<double> evenTicks(double least, double most) {
  constexpr int mostSteps = 6;
  const double rough = (most - least) / mostSteps, power = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = power * (rough <= power ? 1 : (rough <= 2 * power ? 2 : (rough <= 5 * power ? 5 : 10)));
  const double first = std::ceil(least / step - 1e-9);
  std::vector<double> ticks;
  for (int i = 0; i <= mostSteps && (first + i) * step <= most + 1e-9 * step; ++i)
    ticks.push_back((first + i) * step + 0.0);
  return ticks;
}

void addTicks(Scale& scale, double unitSize) {
  const double least = scale.least / unitSize, most = scale.most / unitSize;
  std::vector<double> ticks = scale.isLogarithmic ? logarithmicTicks(least, most) : std::vector<double>();
  if (ticks.size() < 2) ticks = evenTicks(least, most);
  for (const double tick : ticks) scale.ticks.push_back({tick * unitSize, tickText(tick)});
}

/// Sets whether it is logarithmic, and its ends with a margin. A logarithmic one leaves out what is not above 0.
Scale spanning(const ScaleRequest& request, std::vector<double> values, bool suitsLogarithm, bool startsAtZero) {
  Scale scale{.isLogarithmic =
                  request.isLogarithmic == Wish::open ? suitsLogarithm : request.isLogarithmic == Wish::yes};
  if (!request.range.empty()) {
    scale.least = request.range[0];
    scale.most = request.range[1];
    scale.isLogarithmic = scale.isLogarithmic && scale.least > 0;
    return scale;
  }
  if (scale.isLogarithmic) std::erase_if(values, [](double value) { return value <= 0; });
  const auto [least, most] = values.empty() ? std::ranges::minmax_result<double>{1, 1} : std::ranges::minmax(values);
  if (scale.isLogarithmic) {
    const double margin = std::max(std::pow(most / least, 0.06), 1.1);
    scale.least = least / margin;
    scale.most = most * margin;
    return scale;
  }
  const double span = most - (startsAtZero ? 0 : least);
  const double margin = span > 0 ? 0.06 * span : std::max(0.06 * most, 1.0);
  scale.least = startsAtZero ? std::min(least, 0.0) : least - margin;
  scale.most = most + margin;
  return scale;
}

bool spansFactor(const std::vector<double>& values, double factor) {
  return !values.empty() && std::ranges::min(values) > 0 &&
         std::ranges::max(values) >= factor * std::ranges::min(values);
}

}  // namespace

Unit Unit::fitting(const std::string& given, double typical) {
  if (given != "bytes") return {given};
  if (typical >= 1e9) return {"GB", 1e9};
  if (typical >= 1e6) return {"MB", 1e6};
  return typical >= 1e3 ? Unit{"kB", 1e3} : Unit{given};
}

double Scale::shareOf(double value) const {
  return isLogarithmic ? std::log(value / least) / std::log(most / least) : (value - least) / (most - least);
}

Scale Scale::ofCategories(std::string label, const std::vector<std::string>& names) {
  Scale scale{
      .label = std::move(label), .least = -0.6, .most = static_cast<double>(names.size()) - 0.4, .hasCategories = true};
  for (const std::string& name : names) scale.ticks.push_back({static_cast<double>(scale.ticks.size()), name});
  return scale;
}

Scale Scale::ofColumn(const ScaleRequest& request, const std::string& title, const std::string& unit,
                      const std::vector<double>& values, const std::vector<double>& ends, bool carriesBars) {
  std::vector<double> all = values;
  all.insert(all.end(), ends.begin(), ends.end());
  // Decibels and similarities have no natural 0.
  const bool startsAtZero = carriesBars || (unit != "dB" && request.name != "ssim");
  Scale scale = spanning(request, all, !carriesBars && spansFactor(values, request.name.ends_with("_ratio") ? 4 : 30),
                         startsAtZero);
  const Unit shown =
      Unit::fitting(unit, scale.isLogarithmic ? 3 * std::sqrt(scale.least * scale.most) : scale.most / 2);
  scale.label = request.label.empty() ? title : request.label;
  if (!shown.name.empty() && (request.label.empty() || unit == "bytes")) scale.label += " (" + shown.name + ")";
  addTicks(scale, shown.size);
  return scale;
}

Scale Scale::ofSetting(const ScaleRequest& request, const std::string& label, const std::vector<double>& values) {
  constexpr std::size_t mostTicks = 8;
  Scale scale = spanning(request, values, spansFactor(values, 8), false);
  scale.label = request.label.empty() ? label : request.label;
  std::vector<double> distinct = values;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  if (distinct.size() > mostTicks) {
    addTicks(scale, 1);
    return scale;
  }
  for (const double value : distinct) {
    const bool isCrowded =
        !scale.ticks.empty() && scale.shareOf(value) - scale.shareOf(scale.ticks.back().place) < 0.07;
    if (scale.holds(value)) scale.ticks.push_back({value, isCrowded ? "" : tickText(value)});
  }
  return scale;
}

}  // namespace trimlab

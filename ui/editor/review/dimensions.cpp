#include "ui/editor/review/dimensions.hpp"

#include <fmt/core.h>

#include "core/nurbs/paths.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

/// Fewer digits than the panel has.
std::string shortLength(double value) { return fmt::format("{:.6g}", std::round(value * 1e4) / 1e4 + 0.0); }

std::string labelOf(const Properties& own) {
  if (own.tubeRadius) return fmt::format("R {} mm", shortLength(*own.tubeRadius));
  if (own.radius) return fmt::format("Ø {} mm", shortLength(2 * *own.radius));
  if (own.length) return shortLength(*own.length) + " mm";
  if (own.volume) return shortLength(*own.volume) + " mm³";
  if (own.area) return shortLength(*own.area) + " mm²";
  const glm::dvec3 point = own.centre.value_or(glm::dvec3(0));
  return fmt::format("{}, {}, {}", shortLength(point.x), shortLength(point.y), shortLength(point.z));
}

void drawDot(Pen& pen, const glm::dvec2& place, std::uint32_t colour) {
  const glm::dvec2 half(std::round(0.2 * pen.lineHeight()));
  pen.fill({place - half - 1.0, place + half + 1.0}, palette::chosen);
  pen.fill({place - half, place + half}, colour);
}

/// It stands off from a place, towards a quarter of the picture, and keeps within the picture.
void drawTag(Pen& pen, const View& view, const glm::dvec2& place, const glm::dvec2& way, const std::string& text,
             std::uint32_t colour) {
  if (!Box2{glm::dvec2(0), view.size}.contains(place)) return;
  const double unit = pen.lineHeight();
  const glm::dvec2 half = glm::dvec2(pen.widthOf(text), unit) / 2.0 + 0.3 * unit;
  const glm::dvec2 middle = glm::max(glm::min(place + way * (half + 1.5 * unit), glm::dvec2(view.size) - half), half);
  pen.line(place, glm::clamp(place, middle - half, middle + half), colour, 0.08 * unit);
  pen.fill({middle - half, middle + half}, colour);
  pen.write(middle - half + 0.3 * unit, text, palette::chosen);
}

/// Returns its middle, if it is in front of the eye.
std::optional<glm::dvec2> drawSpan(Pen& pen, const View& view, const glm::dvec3& from, const glm::dvec3& to) {
  const std::optional<glm::dvec2> start = placeIn(view, from), end = placeIn(view, to);
  if (!start || !end) return std::nullopt;
  pen.line(*start, *end, palette::chosen, 0.25 * pen.lineHeight());
  pen.line(*start, *end, palette::ink, 0.12 * pen.lineHeight());
  for (const glm::dvec2& place : {*start, *end}) drawDot(pen, place, palette::ink);
  return (*start + *end) / 2.0;
}

}  // namespace

std::optional<glm::dvec2> placeIn(const View& view, const glm::dvec3& inModel) {
  const glm::dvec3 inEye = view.toEye(inModel);
  if (!view.orthographic && -inEye.z <= view.nearDepth) return std::nullopt;
  const glm::dvec2 pixel = view.toPixel(inEye);
  return glm::dvec2(pixel.x, view.size.y - pixel.y);
}

void drawFeature(Pen& pen, const View& view, const Feature& feature, std::uint32_t colour) {
  if (feature.kind == Feature::Kind::vertex) {
    if (const std::optional<glm::dvec2> place = placeIn(view, feature.point)) drawDot(pen, *place, colour);
  }
  if (feature.kind != Feature::Kind::edge) return;
  const Curve3& curve = feature.curve.spline;
  std::optional<glm::dvec2> last;
  for (const double t : sampleParameters(curve.knots, 2, 96)) {
    const bool isCutAway = glm::dot(view.section(), glm::dvec4(view.toEye(curve.at(t)), 1)) < 0;
    const std::optional<glm::dvec2> place = isCutAway ? std::nullopt : placeIn(view, curve.at(t));
    if (last && place) pen.line(*last, *place, colour, 0.2 * pen.lineHeight());
    last = place;
  }
}

void Dimensions::add(const Scene& scene, const Feature& feature) {
  if (picks_.size() == 2) *this = {};
  Picked picked{feature, "", std::nullopt, propertiesOf(scene, feature)};
  picked.label = labelOf(picked.properties);
  const Instance& instance = scene.model().instances[feature.placement.instance];
  readouts_.push_back({fmt::format("{}: {} of {}", picks_.empty() ? "A" : "B", picked.properties.shape,
                                   scene.model().parts[instance.part].name),
                       ""});
  std::ranges::move(readoutsOf(picked.properties), std::back_inserter(readouts_));
  if (feature.kind == Feature::Kind::face) {
    readouts_.push_back({"picked at", pointText(feature.point)});
    picked.farSide = farSideOfWall(scene, feature);
  }
  if (picked.farSide)
    readouts_.push_back({"wall there", millimetresText(glm::distance(feature.point, *picked.farSide))});
  picks_.push_back(std::move(picked));
  if (picks_.size() == 2) relate(scene);
}

void Dimensions::relate(const Scene& scene) {
  const Separation least = separation_.emplace(leastDistance(scene, picks_[0].feature, picks_[1].feature));
  std::vector<Readout> rows{{"From A to B", ""},
                            {"distance", millimetresText(least.length())},
                            {"along x, y, z", pointText(least.to - least.from)}};
  separationLabel_ = shortLength(least.length()) + " mm";
  if (const std::optional<double> spacing = spacingOf(picks_[0].properties, picks_[1].properties))
    rows.push_back({"centres", millimetresText(*spacing)});
  if (const std::optional<double> angle = angleBetween(scene, picks_[0].feature, picks_[1].feature)) {
    rows.push_back({"angle", degreesText(*angle)});
    if (*angle > 1e-7) separationLabel_ += fmt::format(", {}°", shortLength(glm::degrees(*angle)));
  }
  readouts_.insert(readouts_.begin(), rows.begin(), rows.end());
}

std::vector<Feature> Dimensions::features() const {
  std::vector<Feature> all;
  all.reserve(picks_.size());
  for (const Picked& picked : picks_) all.push_back(picked.feature);
  return all;
}

std::string Dimensions::summary() const {
  if (separation_) return "From A to B: " + separationLabel_;
  return picks_.empty() ? ""
                        : fmt::format("{}: {}. Pick another for the distance and the angle", picks_[0].properties.shape,
                                      picks_[0].label);
}

void Dimensions::draw(Pen& pen, const View& view) const {
  for (const Picked& picked : picks_) drawFeature(pen, view, picked.feature, palette::measure);
  if (picks_.size() == 1 && picks_[0].farSide) {
    const glm::dvec3 near = picks_[0].feature.point, far = picks_[0].farSide.value_or(near);
    if (const std::optional<glm::dvec2> middle = drawSpan(pen, view, near, far))
      drawTag(pen, view, *middle, {1, 1}, fmt::format("wall {} mm", shortLength(glm::distance(near, far))),
              palette::ink);
  }
  if (separation_) {
    if (const std::optional<glm::dvec2> middle = drawSpan(pen, view, separation_->from, separation_->to))
      drawTag(pen, view, *middle, {1, 1}, separationLabel_, palette::ink);
  }
  for (const Picked& picked : picks_) {
    const bool isFirst = &picked == picks_.data();
    if (const std::optional<glm::dvec2> place = placeIn(view, picked.feature.point)) {
      drawDot(pen, *place, palette::measure);
      drawTag(pen, view, *place, {isFirst ? -1 : 1, -1},
              (picks_.size() == 1 ? "" : (isFirst ? "A: " : "B: ")) + picked.label, palette::measure);
    }
  }
}

}  // namespace trimlab

#include "ui/editor/marks/legend.hpp"

#include <fmt/core.h>

#include "core/measure/joints.hpp"
#include "render/looks.hpp"

namespace trimlab {
namespace {

struct LegendRow {
  /// Of its swatch, at shares of that from its upper left corner.
  std::function<glm::vec4(const glm::vec2& share)> colourAt;
  std::string text;
};

struct Legend {
  std::string title;
  std::vector<LegendRow> rows;
  /// Its swatches make one scale.
  bool isContinuous = false;
  /// In heights of a line of text.
  int swatchWidth = 1;
};

glm::vec4 asColour(const glsl::Triple& triple) { return {triple.x, triple.y, triple.z, 1}; }

LegendRow plainRow(const glm::vec4& colour, std::string text) {
  return {[=](const glm::vec2& /*share*/) { return colour; }, std::move(text)};
}

Legend legendOfCurvature(const Settings& settings, const Box3& bounds) {
  const bool isMean = settings.curvature == "mean";
  const double radius = curvatureRadiusFor(settings, bounds);
  Legend legend{isMean ? "Mean curvature, 1/mm" : "Gaussian curvature, 1/mm²", {}, true};
  // The colour's place on the scale is bend / (1 + |bend|), and each row takes a quarter of that.
  for (int row = -3; row <= 3; ++row) {
    const auto bendAt = [row](float share) {
      const float place = (0.5F - share - static_cast<float>(row)) / 4;
      return place / (1 - std::abs(place));
    };
    const double mean = bendAt(0.5F) / radius;
    std::string text = fmt::format("{:.3g}", isMean ? mean : mean * std::abs(mean));
    if (row == -3) text += isMean ? "  convex" : "  dome or bowl";
    if (row == 3) text += isMean ? "  concave" : "  saddle";
    legend.rows.push_back(
        {[=](const glm::vec2& share) { return asColour(glsl::colourOfBend(bendAt(share.y))); }, text});
  }
  return legend;
}

Legend legendOfDraft(const Settings& settings) {
  const glm::dvec3 pull = pullFor(settings) + 0.0;
  const auto colourOf = [](float lean) { return asColour(glsl::colourOfDraft(lean, 0.5F)); };
  return {fmt::format("Draft, pulled along {:.3g}, {:.3g}, {:.3g}", pull.x, pull.y, pull.z),
          {plainRow(colourOf(1), fmt::format("{:.3g}° or more", settings.draftDegrees)),
           plainRow(colourOf(0), "too little"),
           plainRow(colourOf(-1), fmt::format("{:.3g}° or more the other way", settings.draftDegrees))}};
}

Legend legendOfGaps(const Settings& settings) {
  const auto row = [](Stroke stroke, std::string text) {
    return plainRow(glsl::colourOfInk(static_cast<int>(stroke) - static_cast<int>(Stroke::hidden)), std::move(text));
  };
  return {"Edges",
          {row(Stroke::open, "open"), row(Stroke::wideGap, fmt::format("gap above {:.3g} mm", settings.gapLimit)),
           row(Stroke::narrowGap, fmt::format("gap above {:.3g} mm", settings.gapLimit / 10)),
           row(Stroke::tangent, fmt::format("tangent within {:.3g}°", settings.tangentDegrees)),
           row(Stroke::kink, fmt::format("kink below {:.3g}°", JointLimits::creaseDegrees)),
           row(Stroke::crease, "crease")}};
}

/// Each swatch is one stripe that crosses an edge in its middle. `middleAt` gives its height, from -1 to 1 along it.
LegendRow stripeRow(float (*middleAt)(float along), std::string text) {
  const auto colourAt = [=](const glm::vec2& share) {
    const float aside = std::abs(share.y - middleAt(2 * share.x - 1));
    return glm::vec4(glm::vec3(glm::mix(0.2F, 0.86F, glm::smoothstep(0.13F, 0.23F, aside))), 1);
  };
  return {colourAt, std::move(text)};
}

Legend legendOfZebra() {
  return {.title = "Across an edge, stripes",
          .rows = {stripeRow([](float along) { return along < 0 ? 0.75F : 0.25F; }, "jump at a crease"),
                   stripeRow([](float along) { return 0.75F - 0.7F * std::max(along, 0.0F); },
                             "bend where faces are tangent"),
                   stripeRow([](float along) { return 0.3F + 0.45F * along * along; }, "run on where curvature does")},
          .swatchWidth = 2};
}

Legend legendFor(const Settings& settings, const Box3& bounds) {
  if (settings.show == "curvature") return legendOfCurvature(settings, bounds);
  if (settings.show == "draft") return legendOfDraft(settings);
  return settings.show == "gaps" ? legendOfGaps(settings) : legendOfZebra();
}

/// In runs of one colour.
void drawSwatch(Pen& pen, const LegendRow& row, const glm::dvec2& corner, const glm::ivec2& size) {
  for (int y = 0; y < size.y; ++y) {
    const auto colourAt = [&](int x) {
      return glsl::packColour(row.colourAt((glm::vec2(x, y) + 0.5F) / glm::vec2(size)));
    };
    for (int start = 0, end = 1; end <= size.x; ++end) {
      if (end < size.x && colourAt(end) == colourAt(start)) continue;
      pen.fill({corner + glm::dvec2(start, y), corner + glm::dvec2(end, y + 1)}, colourAt(start));
      start = end;
    }
  }
}

}  // namespace

bool hasLegend(const Settings& settings) { return showsAnalysis(settings) && settings.legend; }

void drawLegend(Pen& pen, const Settings& settings, const Box3& bounds) {
  constexpr std::uint32_t paper = 0xE8FFFFFF, ink = 0xFF30241D;
  const Legend legend = legendFor(settings, bounds);
  const double unit = pen.lineHeight(), pitch = std::round(1.2 * unit), margin = std::round(0.5 * unit);
  const glm::ivec2 swatch(legend.swatchWidth * std::round(unit), legend.isContinuous ? pitch : std::round(0.8 * unit));
  glm::dvec2 size(pen.widthOf(legend.title), pitch * (sizeOf(legend.rows) + 1));
  for (const LegendRow& row : legend.rows) size.x = std::max(size.x, swatch.x + margin + pen.widthOf(row.text));
  if (size.x * size.y > settings.size.x * (settings.size.y / 6.0)) return;
  glm::dvec2 place = glm::round(glm::dvec2(settings.size) - size - 2 * margin);
  // The editor has its axes in the lower left corner.
  if (place.x < 7 * unit) place.y = 2 * margin;
  pen.fill(Box2{place, place + size}.grown(glm::dvec2(margin)), paper);
  pen.write(place, legend.title, ink);
  for (const LegendRow& row : legend.rows) {
    place.y += pitch;
    drawSwatch(pen, row, place + glm::dvec2(0, std::floor((pitch - swatch.y) / 2)), swatch);
    pen.write(place + glm::dvec2(swatch.x + margin, 0.1 * unit), row.text, ink);
  }
}

}  // namespace trimlab

#include "ui/editor/marks/legend.hpp"

#include <fmt/core.h>

#include "core/measure/joints.hpp"
#include "render/looks.hpp"

namespace trimlab {
namespace {

struct LegendRow {
  /// At the top of its swatch, and on down to the bottom.
  std::function<glm::vec4(float share)> colourAt;
  std::string text;
};

struct Legend {
  std::string title;
  std::vector<LegendRow> rows;
  /// Its swatches make one scale.
  bool isContinuous = false;
};

glm::vec4 asColour(const glsl::Triple& triple) { return {triple.x, triple.y, triple.z, 1}; }

LegendRow plainRow(const glm::vec4& colour, std::string text) {
  return {[=](float /*share*/) { return colour; }, std::move(text)};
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
    legend.rows.push_back({[=](float share) { return asColour(glsl::colourOfBend(bendAt(share))); }, text});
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

Legend legendOfZebra() {
  const auto stripe = [](float share) { return glm::vec4(glm::vec3(share < 0.5F ? 0.2F : 0.95F), 1); };
  return {
      "Across an edge, stripes",
      {{stripe, "jump at a crease"}, {stripe, "bend where faces are tangent"}, {stripe, "run on where curvature does"}},
      true};
}

Legend legendFor(const Settings& settings, const Box3& bounds) {
  if (settings.show == "curvature") return legendOfCurvature(settings, bounds);
  if (settings.show == "draft") return legendOfDraft(settings);
  return settings.show == "gaps" ? legendOfGaps(settings) : legendOfZebra();
}

}  // namespace

bool hasLegend(const Settings& settings) { return showsAnalysis(settings) && settings.legend; }

void drawLegend(Pen& pen, const Settings& settings, const Box3& bounds) {
  constexpr std::uint32_t paper = 0xE8FFFFFF, ink = 0xFF30241D;
  const Legend legend = legendFor(settings, bounds);
  const double unit = pen.lineHeight(), pitch = std::round(1.2 * unit), margin = std::round(0.5 * unit);
  glm::dvec2 size(pen.widthOf(legend.title), pitch * (sizeOf(legend.rows) + 1));
  for (const LegendRow& row : legend.rows) size.x = std::max(size.x, unit + margin + pen.widthOf(row.text));
  if (size.x * size.y > settings.size.x * (settings.size.y / 6.0)) return;
  glm::dvec2 place = glm::round(glm::dvec2(settings.size) - size - 2 * margin);
  pen.fill(Box2{place, place + size}.grown(glm::dvec2(margin)), paper);
  pen.write(place, legend.title, ink);
  for (const LegendRow& row : legend.rows) {
    place.y += pitch;
    const int height = static_cast<int>(legend.isContinuous ? pitch : std::round(0.8 * unit));
    for (int y = 0; y < height; ++y) {
      const glm::dvec2 corner = place + glm::dvec2(0, y + std::floor((pitch - height) / 2));
      pen.fill({corner, corner + glm::dvec2(unit, 1)},
               glsl::packColour(row.colourAt(static_cast<float>((y + 0.5) / height))));
    }
    pen.write(place + glm::dvec2(unit + margin, 0.1 * unit), row.text, ink);
  }
}

}  // namespace trimlab

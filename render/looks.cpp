#include "render/looks.hpp"

#include "core/support/error.hpp"

namespace trimlab {

bool showsAnalysis(const Settings& settings) {
  return settings.show == "zebra" || settings.show == "curvature" || settings.show == "draft" ||
         settings.show == "gaps";
}

bool showsDiagnostics(const Settings& settings) {
  return settings.show == "wireframe" || settings.show == "normals" || settings.show == "cost";
}

glm::vec4 backgroundFor(const Settings& settings) {
  if (settings.background == "black") return {0, 0, 0, 1};
  return glm::vec4(settings.background == "white" ? 1 : 0);
}

double curvatureRadiusFor(const Settings& settings, const Box3& bounds) {
  if (settings.curvatureRadius > 0) return settings.curvatureRadius;
  const double rough = bounds.diagonal() > 0 ? bounds.diagonal() / 12 : 1;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  return decade * (rough < 2 * decade ? 1 : (rough < 5 * decade ? 2 : 5));
}

glm::dvec3 pullFor(const Settings& settings) {
  const glm::dvec3 pull = settings.pull.value_or(settings.up.value_or(Camera().up));
  if (!(glm::length(pull) > 0)) throw UsageError("the direction of pull is zero");
  return glm::normalize(pull);
}

double pictureScaleFor(const glm::ivec2& size) {
  return std::max(1.0, std::sqrt(1.0 * size.x * size.y / (1280 * 720)));
}

Looks looksFor(const Settings& settings, const View& view, const Box3& bounds) {
  constexpr double widestLine = 24;
  Looks looks{.pictureScale = pictureScaleFor(view.size), .dashesHidden = settings.hiddenEdges && settings.edges};
  // Colours are hard to tell on a thin line.
  const double usualWidth = looks.lineWidth * looks.pictureScale * (settings.show == "gaps" ? 2 : 1);
  looks.lineWidth = std::min(settings.lineWidth > 0 ? settings.lineWidth : usualWidth, widestLine);
  if (settings.show == "drawing") looks.paint = glsl::whitePaint;
  if (settings.show == "zebra") {
    // The axis leans out of the picture too, so that no crease of a standard view runs along it.
    const double angle = glm::radians(settings.stripeAngle);
    looks.paint = glsl::zebraPaint;
    looks.paintParameters = {glm::normalize(glm::dvec3(-std::sin(angle), std::cos(angle), 0.25)), settings.stripes};
  }
  if (settings.show == "curvature") {
    looks.paint = settings.curvature == "mean" ? glsl::meanPaint : glsl::gaussianPaint;
    looks.paintParameters.w = static_cast<float>(curvatureRadiusFor(settings, bounds));
  }
  if (settings.show == "draft") {
    looks.paint = glsl::draftPaint;
    looks.paintParameters = {view.rotation * pullFor(settings), std::sin(glm::radians(settings.draftDegrees))};
  }
  return looks;
}

}  // namespace trimlab

// What the settings say of how a picture looks, in the form that rasterisers and legends take.
#pragma once

#include "cuda/rasteriser.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// Whether `show` is one of the surface analyses, which give every face one neutral colour.
bool showsAnalysis(const Settings& settings);
/// Whether it is one of the views that tell of the techniques, and are never smoothed.
bool showsDiagnostics(const Settings& settings);

glm::vec4 backgroundFor(const Settings& settings);
/// That of the curvature that is shown in yellow, in millimetres.
double curvatureRadiusFor(const Settings& settings, const Box3& bounds);
/// The unit vector along which a mould opens.
glm::dvec3 pullFor(const Settings& settings);
/// 1 up to 1280 x 720 pixels, and in proportion for a larger picture.
double pictureScaleFor(const glm::ivec2& size);

Looks looksFor(const Settings& settings, const View& view, const Box3& bounds);

}  // namespace trimlab

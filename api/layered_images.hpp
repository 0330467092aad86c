// From a renderer's last frame to the API's images.
#pragma once

#include <trimlab/image.hpp>

#include "core/layers/face_locators.hpp"
#include "render/renderer.hpp"

namespace trimlab {

constexpr ImageLayers onlyColours{false, false, false, false, false};

/// What a frame has to draw for these. Throws a UsageError if the settings draw something other than the model.
Layers layersToDraw(const ImageLayers& wanted, const Settings& settings);

/// `picture` is of the renderer's last frame, which showed that scene, and had the `layersToDraw`. The cracks in its
/// own layers are closed too.
LayeredImage layeredImageOf(Picture& picture, const Renderer& renderer, const Scene& scene, const ImageLayers& wanted,
                            FaceLocators& locators);

}  // namespace trimlab

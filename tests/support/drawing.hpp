#pragma once

#include <gtest/gtest.h>

#include "gl/context.hpp"
#include "gl/objects.hpp"
#include "render/renderer.hpp"

namespace trimlab {

/// OpenGL's. The tests of pictures run a second time with TRIMLAB_TEST_KERNELS set, and then kernels draw all they can.
inline Renderer rendererUnderTest() {
  return std::getenv("TRIMLAB_TEST_KERNELS") != nullptr ? Renderer() : Renderer(makeGlRasteriser());
}

/// A test with a context and a renderer, which draws small pictures.
class Drawing : public testing::Test {
 protected:
  Drawing() {
    settings.size = {320, 240};
    settings.aa = "none";
  }

  Picture draw(const Scene& scene, const Camera& camera) {
    stats = renderer.draw(scene, camera, settings, {.depths = true, .faces = true});
    return renderer.picture();
  }
  Picture draw(const Scene& scene) { return draw(scene, cameraFor(settings, scene.bounds())); }

  HeadlessContext context;
  Renderer renderer = rendererUnderTest();
  Settings settings;
  FrameStats stats;
};

inline int coveredPixels(const Picture& picture) {
  return sizeOf(picture.depths) - static_cast<int>(std::count(picture.depths.begin(), picture.depths.end(), 0.0F));
}

}  // namespace trimlab

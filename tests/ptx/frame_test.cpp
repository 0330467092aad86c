// Whole frames through the CUDA back ends, on the simulated GPU and a real OpenGL.
#include <epoxy/egl.h>
#include <gmock/gmock.h>

#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "gl/render_target.hpp"
#include "tests/ptx/simulated_gpu.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"

namespace trimlab::ptx {
namespace {

/// The calls to OpenGL that wait for the device or order its work, in order.
std::vector<std::string> glCalls;

/// Makes one of Epoxy's function pointers note its calls, under `name`. Epoxy's own stub would overwrite the pointer.
template <auto& Pointer, class Result, class... Arguments>
void watch(const char* name, const char* function, Result (*stub)(Arguments...)) {
  static const auto real = reinterpret_cast<decltype(stub)>(eglGetProcAddress(function));
  static const std::string noted = name;
  Pointer = [](Arguments... arguments) {
    glCalls.push_back(noted);
    return real(arguments...);
  };
}

class PtxFrame : public Drawing {
 protected:
  PtxFrame() {
    settings = {.surface = "tess", .trim = "table", .aa = "coverage", .backend = "cuda", .size = {1280, 720}};
    watch<glClientWaitSync>("wait", "glClientWaitSync", glClientWaitSync);
    watch<glGetNamedBufferSubData>("read back", "glGetNamedBufferSubData", glGetNamedBufferSubData);
    watch<glMapNamedBufferRange>("read back", "glMapNamedBufferRange", glMapNamedBufferRange);
    watch<glMultiDrawArraysIndirect>("draw", "glMultiDrawArraysIndirect", glMultiDrawArraysIndirect);
    watch<glDispatchCompute>("dispatch", "glDispatchCompute", glDispatchCompute);
    watch<glFinish>("finish", "glFinish", glFinish);
    watch<glMemoryBarrier>("barrier", "glMemoryBarrier", glMemoryBarrier);
  }

  /// The log of one frame of an orbit, with no layers but its colours.
  DeviceLog logOfFrame(const Scene& scene, double radians) {
    SimulatedGpu::instance().log = {};
    glCalls.clear();
    renderer.draw(scene, cameraFor(settings, scene.bounds()).orbited(radians), settings);
    return SimulatedGpu::instance().log;
  }
  static int launchesIn(const DeviceLog& log) { return sizeOf(log.launches) + log.clears; }

  void expectShapedForAGpu(const Scene& scene, const std::string& name) {
    SCOPED_TRACE(name);
    renderer.forget();
    const DeviceLog first = logOfFrame(scene, -0.02);
    const DeviceLog moving = logOfFrame(scene, 0);
    EXPECT_LE(launchesIn(moving), 50);
    EXPECT_LE(launchesIn(first), 2 * launchesIn(moving));
    EXPECT_LE(moving.waits, 2);
    // What is read after the last wait is there already.
    const std::vector<std::string> untilFinished(glCalls.begin(), std::find(glCalls.begin(), glCalls.end(), "finish"));
    EXPECT_THAT(untilFinished, testing::Each(testing::AnyOf("draw", "dispatch", "barrier")));
    EXPECT_THAT(std::vector(glCalls.begin() + sizeOf(untilFinished), glCalls.end()),
                testing::ElementsAre("finish", "read back"));
    EXPECT_LT(moving.milliseconds(), 0.5);
  }
};

TEST_F(PtxFrame, AMovingOneHasFewLaunchesTwoWaitsAndAShortBound) {
  for (const char* name : {"step/screw.step", "step/linkrods.step"})
    expectShapedForAGpu(loadScene(occtSample(name)), name);
  settings.size = {320, 180};
  expectShapedForAGpu(loadScene(occtSample("occ/Pump_Nut.brep")).copied(81), "enough faces for occlusion culling");
}

TEST_F(PtxFrame, SoHasOneOfEachSharedModel) {
  if (sharedModels().empty()) GTEST_SKIP() << noSharedModels;
  for (const std::string& model : sharedModels()) expectShapedForAGpu(loadScene(model), model);
}

TEST_F(PtxFrame, AnOrbitAllocatesNothingAndAStillViewLaunchesNothing) {
  const Scene scene = loadScene(occtSample("step/screw.step"));
  EXPECT_GT(logOfFrame(scene, 0).allocations, 0);
  for (const double radians : {0.05, 0.1, 0.15}) EXPECT_EQ(logOfFrame(scene, radians).allocations, 0) << radians;
  EXPECT_EQ(launchesIn(logOfFrame(scene, 0.15)), 0);
}

TEST_F(PtxFrame, ABarrierLiesBetweenTheSurfacesAndTheShadersThatReadTheirLists) {
  logOfFrame(loadScene("demo:plate,holes=4"), 0);
  const auto dispatch = std::find(glCalls.begin(), glCalls.end(), "dispatch");
  ASSERT_GE(dispatch - glCalls.begin(), 2);
  EXPECT_THAT(std::vector(dispatch - 2, dispatch), testing::ElementsAre("draw", "barrier"));
}

TEST_F(PtxFrame, BothCudaBackEndsDrawWhatTheCpuDraws) {
  const Scene scene = loadScene(occtSample("step/screw.step"));
  for (const char* flags :
       {"surface=tess", "surface=grid trim=cells", "surface=grid density=votes", "surface=bicubic trim=texture",
        "surface=feedback trim=kdtree", "surface=vregion trim=auto", "opacity=0.5 orthographic=on"}) {
    settings = {.surface = "tess", .trim = "table", .backend = "cpu", .size = {240, 180}};
    for (const std::string_view flag : split(flags, ' '))
      applySetting(settings, split(flag, '=')[0], split(flag, '=')[1]);
    const Picture expected = draw(scene);
    EXPECT_GT(coveredPixels(expected), 2000);
    for (const char* backend : {"cuda", "cuda-copy"}) {
      settings.backend = backend;
      const Picture found = draw(scene);
      EXPECT_TRUE(found.colours == expected.colours && found.depths == expected.depths) << backend << ", " << flags;
    }
  }
}

TEST_F(PtxFrame, TheKernelRasteriserDrawsWhatTheCpuDrawsIntoAnImageOfOpenGl) {
  const Scene scene = loadScene(occtSample("step/screw.step"));
  settings = {.backend = "cpu", .raster = "kernels", .size = {240, 180}};
  Renderer inKernels;
  const auto pictureNow = [&] {
    inKernels.draw(scene, cameraFor(settings, scene.bounds()), settings, {.depths = true, .faces = true});
    return inKernels.picture();
  };
  const Picture expected = pictureNow();
  EXPECT_GT(coveredPixels(expected), 2000);
  for (const char* backend : {"cuda", "cuda-copy"}) {
    settings.backend = backend;
    const Picture found = pictureNow();
    EXPECT_TRUE(found.colours == expected.colours && found.depths == expected.depths) << backend;
    const RenderTarget target(settings.size, {.faces = true});
    if (const std::optional<SharedImages> images = inKernels.rasteriser().shareImages()) target.copyFrom(*images);
    const Picture shown = target.read(inKernels.view(), {.faces = true});
    EXPECT_TRUE(shown.colours == expected.colours && shown.faces == expected.faces) << backend;
  }
}

TEST(PtxWithoutOpenGl, TheKernelRasteriserTakesTheGpuAndOpensNoContext) {
  const Scene scene = loadScene("demo:cap");
  Renderer renderer;
  renderer.draw(scene, defaultCamera(scene.bounds(), 1), {.raster = "kernels", .size = {64, 48}}, {.depths = true});
  EXPECT_GT(coveredPixels(renderer.picture()), 300);
  EXPECT_EQ(renderer.backend().name(), "cuda");
  EXPECT_FALSE(hasCurrentContext());
}

TEST_F(PtxFrame, AutoTakesTheGpu) {
  settings.backend = "auto";
  settings.size = {64, 48};
  EXPECT_GT(launchesIn(logOfFrame(loadScene("demo:cap"), 0)), 0);
  EXPECT_EQ(renderer.backend().name(), "cuda");
  EXPECT_EQ(renderer.backend().device(), "simulated GPU");
}

}  // namespace
}  // namespace trimlab::ptx

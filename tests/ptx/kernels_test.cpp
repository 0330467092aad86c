// The code that nvcc made, against the same kernels on the CPU.
#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "core/io/load.hpp"
#include "cuda/kernels/totals.hpp"
#include "cuda/self_check.hpp"
#include "render/picture_check.hpp"
#include "techniques/vregion/kernels/iso_curve.hpp"
#include "tests/ptx/simulated_gpu.hpp"
#include "tests/support/files.hpp"
#include "tests/support/processors.hpp"

namespace trimlab::ptx {
namespace {

/// Notes which kernels had any item to work on.
struct NotingProcessor : ShuffledProcessor<> {
  void launch(const Launch& launch) override {
    if (launch.extent.get() > 0) busy.insert(&SimulatedGpu::instance().kernelAt(launch.onGpu));
    ShuffledProcessor::launch(launch);
  }

  std::set<const Function*> busy;
};

class PtxKernels : public testing::Test {
 protected:
  void expectAgreementOn(const std::string& model) {
    const Scene scene = loadScene(model);
    KernelComparison comparison(*cpu, *simulated);
    for (const double zoom : {1.0, 3.0, 1000.0})
      EXPECT_EQ(comparison.findDifference(scene, {320, 240}, zoom), std::nullopt) << model;
  }

  /// Replaces one `from` in the PTX of a kernel, after `skipped` others, until the next call or the end of the test.
  void spoil(const std::string& kernel, const std::string& from, const std::string& to, int skipped = 0) {
    mend();
    const auto named = [&](const Function* one) { return shortNameOf(*one) == kernel; };
    const std::vector<const Function*> kernels = gpu.kernels();
    const std::string name = (*std::find_if(kernels.begin(), kernels.end(), named))->name;
    for (spoilt_ = 0; !gpu.modules[spoilt_].contains(name);) ++spoilt_;
    std::string text = SimulatedGpu::ptxOfThisBuild(spoilt_);
    const std::size_t start = text.find(".entry " + name);
    std::size_t place = text.find(from, start);
    for (; skipped > 0; --skipped) place = text.find(from, place + 1);
    ASSERT_LT(place, text.find(".entry", start + 1)) << kernel << " has no " << from;
    sound_ = std::exchange(gpu.modules[spoilt_], parseModule(text.replace(place, from.size(), to)));
  }
  void mend() {
    if (sound_) gpu.modules[spoilt_] = std::move(*sound_);
    sound_.reset();
  }
  void TearDown() override { mend(); }

  SimulatedGpu& gpu = SimulatedGpu::instance();
  std::unique_ptr<Graphics> graphics = makeHostGraphics();
  std::unique_ptr<Backend> cpu = openBackend("cpu", *graphics);
  std::unique_ptr<Backend> simulated = openBackend("cuda-copy", *graphics);

 private:
  int spoilt_ = 0;
  std::optional<Module> sound_;
};

TEST_F(PtxKernels, EveryOneHasWorkAndAgreesWithTheCpu) {
  const std::unique_ptr<Backend> noting = makeHostBackend(std::make_unique<NotingProcessor>(), *graphics);
  EXPECT_EQ(findKernelDifference(*noting, *simulated), std::nullopt);
  EXPECT_EQ(findPictureDifference(*noting, *simulated), std::nullopt);
  EXPECT_GT(gpu.kernels().size(), 60U);
  for (const Function* kernel : gpu.kernels())
    EXPECT_TRUE(static_cast<NotingProcessor&>(noting->processor()).busy.contains(kernel)) << kernel->name;
}

TEST_F(PtxKernels, AgreeWithTheCpuOnOpenCascadesSamples) {
  for (const char* name : {"step/screw.step", "iges/hammer.iges", "occ/bottle.brep"})
    expectAgreementOn(occtSample(name));
}

TEST_F(PtxKernels, AgreeWithTheCpuOnTheSharedModels) {
  if (sharedModels().empty()) GTEST_SKIP() << noSharedModels;
  for (const std::string& model : sharedModels()) expectAgreementOn(model);
}

TEST_F(PtxKernels, AgreeWithTheCpuOnStepsFromSlefes) {
  const Scene scene = loadScene("demo:ripple");
  const auto planOn = [&](Backend& backend, bool usesSlefes) {
    Planner planner(backend, {.usesSlefes = usesSlefes});
    StageClock clock;
    planner.update(scene, View(defaultCamera(scene.bounds(), 1), {160, 120}, scene.bounds()), {PlanProducts::all()},
                   clock);
    return planner.workspace().downloadOutputs();
  };
  EXPECT_TRUE(planOn(*simulated, true) == planOn(*cpu, true));
  EXPECT_FALSE(planOn(*cpu, false) == planOn(*cpu, true));
}

TEST_F(PtxKernels, OneThatIsMadeWrongIsCaught) {
  const Scene scene = loadScene("demo:plate,holes=4");
  const auto differenceNow = [&] { return KernelComparison(*cpu, *simulated).findDifference(scene, {160, 120}, 1); };
  EXPECT_EQ(differenceNow(), std::nullopt);
  // The first such rounding is that of an anchor, which only a narrow lens has.
  spoil("WriteNets", "cvt.rn.f32.f64", "cvt.rmi.f32.f64", 1);
  EXPECT_THAT(differenceNow(), testing::Optional(testing::HasSubstr("of the plan differs")));
  spoil("WriteStrips", "sub.s32", "add.s32");
  EXPECT_THAT(differenceNow(), testing::Optional(testing::HasSubstr("of the intercept table differs")));
  spoil("raster::StoreComposites", "st.global.u32", "st.global.u8");
  EXPECT_THAT(findPictureDifference(*cpu, *simulated),
              testing::Optional(testing::HasSubstr("the picture of the cap differs")));
  spoil("ClearCounts", "st.global", "st.local");
  EXPECT_THROW(differenceNow(), Fault);
}

TEST_F(PtxKernels, APrefixSumIsRightAcrossBlocksOfBothSizesAndStopsAtTheCeiling) {
  Processor& processor = simulated->processor();
  const auto sumsOf = [&](std::vector<int> counts) {
    const int count = sizeOf(counts);
    counts.push_back(0);
    const std::shared_ptr<std::byte> memory = processor.allocate(counts.size() * sizeof(int));
    const DeviceSpan<int> onDevice{reinterpret_cast<int*>(memory.get()), count + 1};
    processor.upload(onDevice.data, counts.data(), counts.size() * sizeof(int));
    processor.launch(launchOf("sum", Extent{count}, Summing<ReadCounts, NoTotal>{{onDevice}, onDevice, {}}));
    processor.download(counts.data(), onDevice.data, counts.size() * sizeof(int));
    processor.wait();
    return counts;
  };
  for (const int count : {0, 1, 31, 32, 33, 5000, 240'000}) {
    std::vector<int> counts(count), expected(count + 1);
    for (int i = 0; i < count; ++i) counts[i] = i * 7 % 11 - 2;
    std::inclusive_scan(counts.begin(), counts.end(), expected.begin() + 1);
    EXPECT_TRUE(sumsOf(counts) == expected) << count;
    EXPECT_EQ(gpu.log.launches.back().blockSize, count > 5000 ? 128 : 32);
  }
  EXPECT_EQ(sumsOf(std::vector(100, 1 << 28)).back(), countCeiling);
}

TEST_F(PtxKernels, OnlyHighDegreesTakeLargeStacks) {
  const auto largestStackFor = [&](const Scene& scene) {
    gpu.log = {};
    KernelComparison(*cpu, *simulated).findDifference(scene, {40, 30}, 1);
    std::size_t bytes = 0;
    for (const LaunchRecord& launch : gpu.log.launches) {
      // This one also holds the curves of a strip's two rows.
      const std::size_t ofRows =
          shortNameOf(*launch.kernel) == "WriteStripTriangles" ? 2 * sizeof(techniques::vregion::IsoCurve) : 0;
      bytes = std::max(bytes, stackBytesOf(*launch.kernel) - ofRows);
    }
    return bytes;
  };
  // One row of basis functions of degree 100 takes 808 bytes, and evaluating a surface takes four.
  EXPECT_LT(largestStackFor(loadScene("demo:ripple,degree=15")), 1600U);
  EXPECT_LT(largestStackFor(loadScene("demo:rotor,vanes=4").copied(20)), 1600U);
  EXPECT_GT(largestStackFor(loadScene("demo:ripple,degree=16")), 3200U);
}

}  // namespace
}  // namespace trimlab::ptx

#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "cuda/nvidia_gpu.hpp"
#include "cuda/planner.hpp"
#include "cuda/self_check.hpp"
#include "tests/support/cuda_stand_in.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class Interop : public testing::Test {
 protected:
  std::unique_ptr<Backend> open(const std::string& name) {
    return openBackend(name, graphics, [&] { return std::make_unique<CudaStandIn>(ledger); });
  }
  void TearDown() override { EXPECT_THAT(ledger.breaches, testing::IsEmpty()); }

  InteropLedger ledger;
  WatchedGraphics graphics{ledger};
};

TEST_F(Interop, BothCudaBackEndsKeepTheRulesAndAgreeWithTheCpu) {
  for (const char* name : {"cuda", "cuda-copy"})
    EXPECT_EQ(findKernelDifference(*open("cpu"), *open(name)), std::nullopt);
  EXPECT_GT(ledger.registrations, 20) << "the buffers should have grown";
}

TEST_F(Interop, ABufferIsRegisteredOnceUnlessItGrows) {
  const std::unique_ptr<Backend> backend = open("cuda");
  const Scene scene(makeDemo("demo:plate"));
  const Camera camera = defaultCamera(scene.bounds(), 1);
  Planner planner(*backend);
  StageClock clock;
  planner.update(scene, View(camera, {400, 300}, scene.bounds()), {PlanProducts::all()}, clock);
  const int registrations = ledger.registrations;
  planner.update(scene, View(camera.orbited(0.01), {400, 300}, scene.bounds()), {PlanProducts::all()}, clock);
  planner.update(Scene(Model{}), View(camera, {400, 300}, {}), {PlanProducts::all()}, clock);
  EXPECT_EQ(ledger.registrations, registrations);
}

TEST_F(Interop, TheDeviceIsTheOneBehindOpenGl) {
  EXPECT_EQ(open("auto")->name(), "cuda");
  EXPECT_EQ(ledger.deviceInUse, 1);
  ledger.deviceOfDisplay = 3;
  open("cuda");
  EXPECT_EQ(ledger.deviceInUse, 3);
}

TEST_F(Interop, AutoFallsBackAndANamedBackEndSaysWhyNot) {
  ledger.registrationFails = true;
  EXPECT_EQ(open("auto")->name(), "cuda-copy");
  EXPECT_THAT(errorOf([&] { open("cuda"); }), HasSubstr("error 304"));
  ledger.deviceOfContext = -1;
  EXPECT_THAT(errorOf([&] { open("cuda"); }), HasSubstr("OpenGL does not run on a CUDA device"));
  EXPECT_EQ(openBackend("auto", graphics, []() -> std::unique_ptr<CudaApi> { throw Error("no driver"); })->name(),
            "cpu");
}

TEST_F(Interop, AGpuThatIsPassedOverIsExplainedAndAMachineWithoutOneIsNot) {
  EXPECT_EQ(describePassedOverGpu(*open("auto"), true), "");
  ledger.deviceOfContext = -1;
  EXPECT_EQ(
      describePassedOverGpu(*open("auto"), true),
      "kernels run on stand-in, but their results are copied through the host: OpenGL does not run on a CUDA device");
  for (const char* chosen : {"cpu", "cuda-copy"}) EXPECT_EQ(describePassedOverGpu(*open(chosen), true), "");

  const auto cpu = openBackend("auto", graphics, []() -> std::unique_ptr<CudaApi> { throw Error("an old driver"); });
  EXPECT_EQ(describePassedOverGpu(*cpu, true), "there is an NVIDIA GPU, but kernels run on the CPU: an old driver");
  EXPECT_EQ(describePassedOverGpu(*cpu, false), "");
}

TEST(NvidiaGpu, IsFoundOnTheBusOrUnderWsl) {
  const TemporaryFolder root, wsl;
  const auto plugIn = [&](const std::string& slot, const char* vendor, const char* kind) {
    makeFolder(root / ("sys/bus/pci/devices/" + slot));
    root.write("sys/bus/pci/devices/" + slot + "/vendor", vendor);
    root.write("sys/bus/pci/devices/" + slot + "/class", kind);
    return hasNvidiaGpu(root.path());
  };
  EXPECT_FALSE(plugIn("intel", "0x8086\n", "0x030000\n"));
  EXPECT_FALSE(plugIn("sound", "0x10de\n", "0x040300\n"));
  EXPECT_TRUE(plugIn("card", "0x10de\n", "0x030200\n"));
  EXPECT_FALSE(hasNvidiaGpu(wsl.path()));
  makeFolder(wsl / "usr/lib/wsl/lib");
  wsl.write("usr/lib/wsl/lib/libcuda.so.1", "");
  EXPECT_TRUE(hasNvidiaGpu(wsl.path()));
}

TEST_F(Interop, NothingIsRegisteredWithoutACurrentContext) {
  ledger.contextIsCurrent = false;
  EXPECT_THAT(errorOf([&] { open("cuda"); }), HasSubstr("not current"));
}

TEST_F(Interop, TheStandInNoticesBreaches) {
  const std::unique_ptr<Backend> backend = open("cuda");
  SharedBuffer buffer;
  const std::array buffers{&buffer};
  backend->reserve(buffer, 8);
  backend->map(buffers);
  const DeviceSpan<int> stale{static_cast<int*>(buffer.mapped), 2};
  buffer.graphics->name();
  backend->unmap(buffers);
  backend->processor().launch(launchOf("clear", Extent{2}, ClearCounts{stale}));
  buffer.graphics->allocate(16, false);
  EXPECT_EQ(std::exchange(ledger.breaches, {}).size(), 3U);
}

TEST(SelfCheck, NoticesAKernelThatGoesWrong) {
  struct Faulty : ShuffledProcessor<> {
    void launch(const Launch& launch) override {
      if (std::string_view(launch.label) != "write nets") ShuffledProcessor::launch(launch);
    }
  };
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  EXPECT_TRUE(
      findKernelDifference(*openBackend("cpu", *graphics), *makeHostBackend(std::make_unique<Faulty>(), *graphics)));
}

TEST(Gpu, EveryKernelAgreesWithTheCpu) {
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  std::unique_ptr<Backend> gpu;
  const std::string cause = errorOf([&] { gpu = openBackend("cuda-copy", *graphics); });
  if (!gpu) GTEST_SKIP() << cause;
  EXPECT_EQ(findKernelDifference(*openBackend("cpu", *graphics), *gpu), std::nullopt);
}

}  // namespace
}  // namespace trimlab

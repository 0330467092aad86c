// Times each kernel of an orbit on the CPU, and sets what it writes beside the rate at which the cores can fill memory.
// usage: trimlab_kernel_rates MODEL [COPIES [GRID-SIZE]]

#include <fmt/core.h>

#include <cstring>
#include <map>

#include "core/io/load.hpp"
#include "core/support/parallel.hpp"
#include "cuda/edge_pixels.hpp"
#include "techniques/grid/kernels/grid_evaluator.hpp"
#include "techniques/table/kernels/intercept_table.hpp"

namespace trimlab {
namespace {

using namespace techniques::grid;
using namespace techniques::table;

struct KernelCost {
  double milliseconds = 0;
  double items = 0;
  double bytes = 0;
};
using KernelCosts = std::map<std::string, KernelCost>;

class TimedProcessor final : public Processor {
 public:
  explicit TimedProcessor(KernelCosts& costs) : costs_(costs) {}

  std::shared_ptr<std::byte> allocate(std::size_t bytes) override { return cpu_->allocate(bytes); }
  std::shared_ptr<std::byte> allocatePinned(std::size_t bytes) override { return allocate(bytes); }
  void clear(void* target, std::size_t bytes) override { cpu_->clear(target, bytes); }
  void upload(void* target, const void* source, std::size_t bytes) override { cpu_->upload(target, source, bytes); }
  void download(void* target, const void* source, std::size_t bytes) override { cpu_->download(target, source, bytes); }
  void wait() override {}
  int spanLength() const override { return cpu_->spanLength(); }

  void launch(const Launch& launch) override {
    KernelCost& cost = costs_[launch.label];
    cost.items += launch.extent.get();
    const Stopwatch watch;
    cpu_->launch(launch);
    cost.milliseconds += watch.milliseconds();
  }

 private:
  KernelCosts& costs_;
  std::unique_ptr<Processor> cpu_ = makeCpuProcessor();
};

/// The best of a few passes over an array that is larger than the caches.
double fillBytesPerMillisecond() {
  constexpr int blocks = 256;
  constexpr std::size_t blockBytes = 1 << 21;
  std::vector<std::byte> memory(blocks * blockBytes);
  double best = 0;
  for (int pass = 1; pass <= 5; ++pass) {
    const Stopwatch watch;
    forEachInParallel(blocks, [&](int block) { std::memset(&memory[block * blockBytes], pass, blockBytes); });
    best = std::max(best, static_cast<double>(memory.size()) / watch.milliseconds());
  }
  return best;
}

/// For the kernels that fill large arrays. The others only count or mark.
void addWrittenBytes(KernelCosts& costs, const Planner& plan, const SurfaceGrids& grids, const InterceptTable& table,
                     const EdgePixels& edges) {
  const std::map<std::string, std::size_t> written{
      {"fill basis grid", plan.basisGrid().usedBytes()},
      {"write nets", plan.nets().usedBytes()},
      {"list segments", plan.view().segmentCount * sizeof(TrimSegment)},
      {"evaluate line points", plan.lineVertices().usedBytes()},
      {"evaluate grids", plan.vertexCount() * (sizeof(GridVertex) + sizeof(float))},
      {"write grid triangles", grids.triangles().usedBytes()},
      {"write edge pixels", edges.pixels().usedBytes()},
      {"write intercepts", table.intercepts().usedBytes()},
      {"sort rows", table.intercepts().usedBytes() + table.rows().usedBytes()}};
  for (const auto& [label, bytes] : written) costs[label].bytes += static_cast<double>(bytes);
}

void printCosts(const KernelCosts& costs, int frames) {
  const double limit = fillBytesPerMillisecond();
  std::multimap<double, std::string, std::greater<>> order;
  double total = 0;
  for (const auto& [label, cost] : costs) {
    order.emplace(cost.milliseconds, label);
    total += cost.milliseconds;
  }
  fmt::print("All kernels take {:.3g} ms a frame. Memory is filled at {:.3g} GB/s.\n\n", total / frames, limit / 1e6);
  fmt::print("| kernel | ms | million items/s | GB/s written | of the limit |\n|---|--:|--:|--:|--:|\n");
  for (const auto& [milliseconds, label] : order) {
    if (milliseconds < total / 50) break;
    const KernelCost& cost = costs.at(label);
    const double rate = cost.bytes / milliseconds;
    fmt::print("| {} | {:.3g} | {:.3g} | {} |\n", label, milliseconds / frames, cost.items / milliseconds / 1e3,
               rate > 0 ? fmt::format("{:.2g} | {:.0f}%", rate / 1e6, 100 * rate / limit) : "|");
  }
}

void measureKernels(const Scene& scene, int gridSize) {
  constexpr int frames = 12;
  KernelCosts costs;
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  const std::unique_ptr<Backend> backend = makeHostBackend(std::make_unique<TimedProcessor>(costs), *graphics);
  Planner plan(*backend, {.fixedSteps = gridSize});
  SurfaceGrids grids(*backend);
  InterceptTable table(*backend);
  EdgePixels edges(*backend);
  StageClock clock;
  const Camera start = defaultCamera(scene.bounds(), 16.0 / 9);
  // The first lap lets the arrays grow.
  for (int frame = -frames; frame < frames; ++frame) {
    if (frame == 0) costs.clear();
    plan.update(
        scene, View(start.orbited(2 * std::numbers::pi * frame / frames), {1280, 720}, scene.bounds()),
        {SurfaceGrids::reads | PlanProducts{.boundaryLines = Use::kernels, .trimSegments = true, .facePoints = true}},
        clock);
    grids.start(plan, true);
    grids.finish();
    table.build(plan.view());
    edges.find(plan, grids.facings(), 0);
    addWrittenBytes(costs, plan, grids, table, edges);
  }
  printCosts(costs, frames);
}

}  // namespace
}  // namespace trimlab

int main(int count, char** arguments) try {
  if (count < 2) throw std::invalid_argument("usage: trimlab_kernel_rates MODEL [COPIES [GRID-SIZE]]");
  trimlab::measureKernels(trimlab::loadScene(arguments[1]).copied(count > 2 ? std::stoi(arguments[2]) : 1),
                          count > 3 ? std::stoi(arguments[3]) : 0);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

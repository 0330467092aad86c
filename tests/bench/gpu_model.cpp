// Runs frames of `tess` with `table` and `coverage` at 1280x720 on the simulated GPU, and prints the lower bound that
// `LaunchCost` gives for their kernels. It is a model: nothing here is timed.
// usage: trimlab_gpu_model [--kernels] [--zoom=N] [--copies=N] MODEL...

#include <fmt/core.h>

#include <filesystem>

#include "core/io/load.hpp"
#include "core/support/error.hpp"
#include "gl/context.hpp"
#include "render/renderer.hpp"
#include "tests/ptx/simulated_gpu.hpp"

namespace trimlab::ptx {
namespace {

struct ModelOptions {
  bool listsKernels = false;
  double zoom = 1;
  int copies = 1;
};

void printKernels(const DeviceLog& log) {
  for (const auto& [kernel, blocks, blockSize, cost] : log.launches) {
    if (cost.milliseconds() < log.milliseconds() / 50) continue;
    fmt::print("    {:<28}{:.3f} ms, {:.3f} if spread; longest block {:.3f} ms; longest thread {} instructions\n",
               shortNameOf(*kernel), cost.milliseconds(), cost.millisecondsIfSpread(),
               cost.cyclesOfLongestBlock / LaunchCost::cyclesPerMillisecond, cost.mostInstructions);
  }
}

void modelFrames(const std::string& name, const ModelOptions& options) {
  const Scene scene = loadScene(name).copied(options.copies);
  const Settings settings{.surface = "tess", .trim = "table", .aa = "coverage", .backend = "cuda", .size = {1280, 720}};
  Camera camera = defaultCamera(scene.bounds(), 16.0 / 9);
  camera.eye = camera.target + (camera.eye - camera.target) / options.zoom;
  Renderer renderer;
  DeviceLog& log = SimulatedGpu::instance().log = {};
  renderer.draw(scene, camera.orbited(-0.02), settings);
  const DeviceLog first = std::exchange(log, {});
  renderer.draw(scene, camera, settings);
  double spread = 0;
  for (const LaunchRecord& launch : log.launches) spread += launch.cost.millisecondsIfSpread();
  fmt::print("| {} | {:.3f} | {:.3f} | {} | {} | {} |\n", std::filesystem::path(name).stem().string(),
             log.milliseconds(), spread, log.launches.size() + log.clears, log.waits,
             first.launches.size() + first.clears);
  if (options.listsKernels) printKernels(log);
  std::fflush(stdout);
}

}  // namespace
}  // namespace trimlab::ptx

int main(int count, char** arguments) try {
  if (count < 2) throw std::invalid_argument("usage: trimlab_gpu_model [--kernels] [--zoom=N] [--copies=N] MODEL...");
  const trimlab::HeadlessContext context;
  trimlab::ptx::ModelOptions options;
  fmt::print("| model | bound, ms | if spread evenly | launches | waits | launches of a first frame |\n");
  fmt::print("|---|--:|--:|--:|--:|--:|\n");
  for (const std::string word : std::span(arguments + 1, count - 1)) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word == "--kernels") {
      options.listsKernels = true;
    } else if (word.starts_with("--zoom=")) {
      options.zoom = std::stod(value);
    } else if (word.starts_with("--copies=")) {
      options.copies = std::stoi(value);
    } else {
      try {
        trimlab::ptx::modelFrames(word, options);
      } catch (const trimlab::Error& error) {
        fmt::print(stderr, "{}\n", error.what());
      }
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

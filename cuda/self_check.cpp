#include "cuda/self_check.hpp"

#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "cuda/intercept_table.hpp"

namespace trimlab {
namespace {

/// All kernels of a frame, kept from one frame to the next so that their buffers have to grow.
class Pipeline {
 public:
  explicit Pipeline(Backend& backend) : planner_(backend), table_(backend) {}

  std::vector<std::vector<std::byte>> run(const Scene& scene, const View& view) {
    StageClock clock;
    planner_.update(scene, view, 0.5, clock);
    table_.build(planner_.view());
    std::vector<std::vector<std::byte>> outputs = planner_.workspace().downloadOutputs();
    for (std::vector<std::byte>& output : table_.workspace().downloadOutputs()) outputs.push_back(std::move(output));
    return outputs;
  }

 private:
  Planner planner_;
  InterceptTable table_;
};

}  // namespace

std::optional<std::string> findKernelDifference(Backend& first, Backend& second) {
  const glm::ivec2 size(640, 480);
  Pipeline firstPipeline(first);
  Pipeline secondPipeline(second);
  for (const char* name : {"demo:ripple", "demo:plate", "demo:rotor"}) {
    const Scene scene(makeDemo(name));
    for (const double zoom : {1.0, 4.0}) {
      Camera camera = defaultCamera(scene.bounds(), 1);
      camera.eye = camera.target + (camera.eye - camera.target) / zoom;
      const View view(camera, size, scene.bounds());
      const auto expected = firstPipeline.run(scene, view);
      const auto found = secondPipeline.run(scene, view);
      const auto differing = std::mismatch(expected.begin(), expected.end(), found.begin()).first;
      if (differing == expected.end()) continue;
      return fmt::format("output {} differs for {} at zoom {}", differing - expected.begin(), name, zoom);
    }
  }
  return std::nullopt;
}

}  // namespace trimlab

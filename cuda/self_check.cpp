#include "cuda/self_check.hpp"

#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "cuda/edge_pixels.hpp"
#include "cuda/grid_evaluator.hpp"
#include "cuda/intercept_table.hpp"
#include "cuda/vregion_tessellator.hpp"

namespace trimlab {
namespace {

/// All kernels of a frame, kept from one frame to the next so that their buffers have to grow.
class Pipeline {
 public:
  explicit Pipeline(Backend& backend)
      : planner_(backend),
        table_(backend),
        regions_(backend),
        silhouettes_(backend),
        edges_(backend),
        gridPlanner_(backend, {.reader = PlanReader::kernels, .layout = BasisLayout::packed}),
        rowPlanner_(backend, {.layout = BasisLayout::unpacked}),
        grids_(backend),
        curve_(backend) {}

  std::vector<std::vector<std::byte>> run(const Scene& scene, const View& view) {
    StageClock clock;
    for (Planner* planner : {&planner_, &gridPlanner_, &rowPlanner_}) planner->update(scene, view, {1}, clock);
    table_.build(planner_.view());
    silhouettes_.find(planner_);
    edges_.find(planner_, &silhouettes_, runs_ % 2 == 0);
    regions_.compile(scene);
    regions_.tessellate(scene, planner_, clock);
    grids_.evaluate(gridPlanner_);
    curve_.evaluate(Curve3::arc({0, 0, 0}, {1, 0, 0}, {0, 2, 1}, 0, 5), 101, static_cast<BasisLayout>(runs_++ % 3));
    std::vector<std::vector<std::byte>> outputs;
    for (const Workspace* work :
         {&planner_.workspace(), &rowPlanner_.workspace(), &table_.workspace(), &regions_.workspace(),
          &edges_.workspace(), &grids_.workspace(), &curve_.workspace()}) {
      for (std::vector<std::byte>& output : work->downloadOutputs()) outputs.push_back(std::move(output));
    }
    return outputs;
  }

 private:
  Planner planner_;
  InterceptTable table_;
  VregionTessellator regions_;
  Silhouettes silhouettes_;
  EdgePixels edges_;
  Planner gridPlanner_;
  Planner rowPlanner_;
  SurfaceGrids grids_;
  CurveGrid curve_;
  int runs_ = 0;
};

}  // namespace

std::optional<std::string> findKernelDifference(Backend& first, Backend& second) {
  Pipeline firstPipeline(first);
  Pipeline secondPipeline(second);
  for (const char* name : {"demo:ripple", "demo:sphere", "demo:rotor,vanes=8", "demo:rotor,vanes=4"}) {
    // The last has enough faces for occlusion culling, and some of them are specks.
    const bool isCrowd = std::string_view(name).ends_with("=4");
    const glm::ivec2 size = isCrowd ? glm::ivec2(80, 60) : glm::ivec2(640, 480);
    const Scene scene = Scene(makeDemo(name)).copied(isCrowd ? 20 : 1);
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

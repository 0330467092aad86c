#include "cuda/self_check.hpp"

#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "cuda/edge_pixels.hpp"
#include "cuda/kernel_check.hpp"

namespace trimlab {

/// The plan, the edge pixels and every registered check, on one back end.
class KernelComparison::Pipeline {
 public:
  struct Outputs {
    std::string name;
    KernelResults buffers;
  };

  explicit Pipeline(Backend& backend) : planner_(backend, {.pattern = GridPattern::tessellator}), edges_(backend) {
    for (const auto& [name, make] : kernelChecks()) checks_.emplace(name, make(backend));
  }

  std::vector<Outputs> run(const Scene& scene, const View& view) {
    StageClock clock;
    planner_.update(scene, view, {.products = PlanProducts::all(), .tolerancePixels = 1}, clock);
    edges_.find(planner_, planner_.facings(), runs_++ % 2 == 0 ? glsl::usualHalfWidth : 0);
    std::vector<Outputs> outputs{{"plan", planner_.workspace().downloadOutputs()},
                                 {"edge pixels", edges_.workspace().downloadOutputs()}};
    for (const auto& [name, check] : checks_) outputs.push_back({name, check->run(scene, planner_)});
    return outputs;
  }

 private:
  Planner planner_;
  EdgePixels edges_;
  std::multimap<std::string, std::unique_ptr<KernelCheck>> checks_;
  int runs_ = 0;
};

KernelComparison::KernelComparison(Backend& first, Backend& second)
    : first_(std::make_unique<Pipeline>(first)), second_(std::make_unique<Pipeline>(second)) {}

KernelComparison::~KernelComparison() = default;

std::optional<std::string> KernelComparison::findDifference(const Scene& scene, const glm::ivec2& size, double zoom) {
  Camera camera = defaultCamera(scene.bounds(), 1);
  camera.eye = camera.target + (camera.eye - camera.target) / zoom;
  const View view(camera, size, scene.bounds());
  const std::vector<Pipeline::Outputs> expected = first_->run(scene, view);
  const std::vector<Pipeline::Outputs> found = second_->run(scene, view);
  for (int step = 0; step < sizeOf(expected); ++step) {
    for (int buffer = 0; buffer < sizeOf(expected[step].buffers); ++buffer) {
      if (expected[step].buffers[buffer] != found[step].buffers[buffer])
        return fmt::format("buffer {} of the {} differs at zoom {}", buffer, expected[step].name, zoom);
    }
  }
  return std::nullopt;
}

std::optional<std::string> findKernelDifference(Backend& first, Backend& second) {
  struct Trial {
    const char* name;
    Scene scene;
    glm::ivec2 size;
    std::vector<double> zooms;
  };
  // It has enough faces for occlusion culling, and some of them become points.
  const Scene crowd = Scene(makeDemo("demo:rotor,vanes=4")).copied(20);
  // One face of a high degree takes the whole scene to the kernels with large stacks.
  Scene highCrowd = crowd;
  highCrowd.replaceFace(0, makeDemo(fmt::format("demo:ripple,degree={}", highestLowDegree + 1)).faces[0]);
  const std::array trials{Trial{"the ripple", Scene(makeDemo("demo:ripple")), {640, 480}, {1, 4}},
                          Trial{"the sphere", Scene(makeDemo("demo:sphere")), {640, 480}, {1, 4}},
                          Trial{"the rotor", Scene(makeDemo("demo:rotor,vanes=8")), {640, 480}, {1, 4}},
                          Trial{"a crowd", crowd, {80, 60}, {4}},
                          Trial{"a crowd with a high degree", highCrowd, {80, 60}, {1}}};
  KernelComparison comparison(first, second);
  for (const Trial& trial : trials) {
    for (const double zoom : trial.zooms) {
      if (const std::optional<std::string> difference = comparison.findDifference(trial.scene, trial.size, zoom))
        return fmt::format("{} on {}", *difference, trial.name);
    }
  }
  return std::nullopt;
}

}  // namespace trimlab

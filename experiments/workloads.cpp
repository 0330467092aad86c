#include "experiments/workloads.hpp"

#include "core/support/error.hpp"
#include "experiments/motion.hpp"
#include "render/presets.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

constexpr int warmUpFrames = 2;

Timings drawScene(Renderer& renderer, const Scene& given, const Settings& settings, Layers layers) {
  std::optional<Scene> edited;
  const Scene& scene = settings.motion == "edit" ? edited.emplace(given) : given;
  const Motion motion(scene, settings);
  for (int frame = 0; frame < warmUpFrames && settings.frames > 0; ++frame)
    renderer.draw(scene, motion.cameraAt(0), settings, layers);
  const std::unique_ptr<AttachedWobble> attached = edited ? AttachedWobble::find(scene) : nullptr;
  std::optional<Wobble> free;
  if (edited && !attached) free.emplace(scene);

  Timings timings;
  for (int frame = 1; frame <= std::max(settings.frames, 1); ++frame) {
    const double progress = settings.frames > 0 ? static_cast<double>(frame) / settings.frames : 0;
    const Stopwatch watch;
    if (edited) {
      if (attached) attached->apply(*edited, progress);
      if (free) free->apply(*edited, progress);
      timings.stages["edit"].push_back(watch.milliseconds());
    }
    const FrameStats& stats = renderer.draw(scene, motion.cameraAt(progress), settings, layers);
    timings.frames.push_back(watch.milliseconds());
    for (const StageClock::Stage& stage : stats.clock.stages()) {
      if (stage.milliseconds > 0 || timings.stages.contains(stage.name))
        timings.stages[stage.name].push_back(stage.milliseconds);
    }
    for (const auto& [name, milliseconds] : stats.glMilliseconds) timings.gl[name].push_back(milliseconds);
    for (const auto& [name, milliseconds] : stats.cudaMilliseconds) timings.cuda[name].push_back(milliseconds);
    timings.last = stats;
  }
  return timings;
}

/// The face's loops on a plane that is two units high and fills a picture of that shape.
Scene domainScene(Face face, const Box2& domain, const glm::dvec2& pictureSize) {
  const glm::dvec2 scale = 2.0 * pictureSize / pictureSize.y / domain.size();
  if (face.loops.empty()) face.loops.push_back(rectangleLoop(domain));
  face.surface = Surface::plane({-domain.centre() * scale, 0}, {scale.x, 0, 0}, {0, scale.y, 0}, domain);
  Model model;
  model.instances.push_back({"domain", model.addPart("domain", {std::move(face)}), glm::dmat4(1), {}});
  return Scene(std::move(model));
}

/// Schollmeyer and Froehlich, table 3. A frame's time and the bytes are sums over the domains, and the stage `trim` has
/// the time to build the data of each.
Timings drawDomains(Renderer& renderer, const Scene& scene, Settings settings, Layers layers) {
  const Camera camera{.eye = {0, 0, 1}, .up = {0, 1, 0}, .fovDegrees = 90};
  settings.edges = settings.boundary = settings.cull = false;
  Timings timings{.frames = std::vector<double>(std::max(settings.frames, 1))};
  timings.last = renderer.draw(scene, cameraFor(settings, scene.bounds()), settings, layers);
  timings.last.trimBytes = timings.last.trimAllocatedBytes = 0;
  for (int face = 0; face < sizeOf(scene.model().faces); ++face) {
    const PatchGrid& grid = scene.compiled(face).grid;
    if (!grid.hasTrimmedPatch()) continue;
    const Scene quad = domainScene(scene.model().faces[face], grid.domain(), settings.size);
    const FrameStats& first = renderer.draw(quad, camera, settings, layers);
    timings.last.trimBytes += first.trimBytes;
    timings.last.trimAllocatedBytes += first.trimAllocatedBytes;
    timings.stages["trim"].push_back(first.clock.millisecondsOf("trim"));
    for (double& total : timings.frames) {
      const Stopwatch watch;
      renderer.draw(quad, camera, settings, layers);
      total += watch.milliseconds();
    }
  }
  return timings;
}

std::vector<double> timesOf(const Backend& backend, int frames, const std::function<void()>& work) {
  std::vector<double> times;
  for (int frame = frames > 0 ? -1 : 0; frame < std::max(frames, 1); ++frame) {
    const Stopwatch watch;
    work();
    backend.processor().wait();
    backend.graphics().waitForDraws();
    if (frame >= 0) times.push_back(watch.milliseconds());
  }
  return times;
}

/// What the surface that the settings name offers, or else the first technique that offers it.
template <class Function>
const Function& offered(Function EvaluationOffer::* what, const Settings& settings) {
  const Function* found = nullptr;
  for (const SurfaceEntry& surface : registry().surfaces()) {
    if (surface.evaluates.*what && (found == nullptr || surface.name == settings.surface))
      found = &(surface.evaluates.*what);
  }
  if (found == nullptr) throw Error("no technique can run the workload " + settings.workload);
  return *found;
}

/// Krishnamurthy et al., figures 9 and 14: points are evaluated, and nothing is drawn.
Timings evaluateOnly(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers) {
  Model model;
  model.instances.push_back(
      {"", model.addPart("", {{.surface = scene.model().faces[scene.placements()[0].face].surface}})});
  const Scene whole(std::move(model));
  Timings timings{
      .last = renderer.draw(whole, defaultCamera(whole.bounds(), 1), withoutFixedResolutions(settings), layers)};
  timings.last.triangles = 0;

  const EvaluationTask task{whole, renderer.backend(), settings, offered(&EvaluationOffer::steps, settings)(settings)};
  const EvaluationWork work =
      offered(settings.workload == "curve" ? &EvaluationOffer::curve : &EvaluationOffer::surface, settings)(task);
  timings.frames = timesOf(renderer.backend(), settings.frames, work.frame);
  for (const auto& [name, variant] : work.variants)
    timings.stages[name] = timesOf(renderer.backend(), settings.frames, variant);
  return timings;
}

}  // namespace

Timings runWorkload(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers) {
  if (settings.workload == "scene") return drawScene(renderer, scene, settings, layers);
  return settings.workload == "domains" ? drawDomains(renderer, scene, settings, layers)
                                        : evaluateOnly(renderer, scene, settings, layers);
}

}  // namespace trimlab

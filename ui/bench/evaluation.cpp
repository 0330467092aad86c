// Figures 9 and 14 of Krishnamurthy et al.: evaluating a cubic curve in each layout, and a bicubic surface of 144
// control points beside OpenCASCADE.
#include <fmt/core.h>

#include "core/cad/evaluate.hpp"
#include "cuda/grid_evaluator.hpp"
#include "experiments/table.hpp"
#include "gl/context.hpp"
#include "gl/opengl_graphics.hpp"

namespace trimlab {
namespace {

double fastestOf(int runs, const std::function<void()>& work) {
  double fastest = 1e300;
  for (int run = 0; run < runs; ++run) {
    const Stopwatch watch;
    work();
    fastest = std::min(fastest, watch.milliseconds());
  }
  return fastest;
}

Model wavySheet() {
  Face face;
  face.surface.knots = {KnotVector::uniform(3, 12), KnotVector::uniform(3, 12)};
  for (int j = 0; j < 12; ++j) {
    for (int i = 0; i < 12; ++i)
      face.surface.points.emplace_back(i, j, std::sin(i) * std::cos(j), 1 + 0.1 * ((i + j) % 3));
  }
  Model model;
  model.instances.push_back({"sheet", model.addPart("sheet", {face})});
  return model;
}

void timeSurfaces(Backend& backend) {
  const Scene scene(wavySheet());
  const Surface& surface = scene.model().faces[0].surface;
  Table table{{"grid", "points", "kernels_ms", "occt_ms", "gain", "occt_cached_ms", "gain_on_cached"}, {}};
  for (const int steps : {16, 64, 256, 1024}) {
    Planner planner(backend, {.reader = PlanReader::kernels, .layout = BasisLayout::packed, .fixedSteps = steps});
    SurfaceGrids grids(backend);
    Camera camera = defaultCamera(scene.bounds(), 1);
    StageClock clock;
    const double ours = fastestOf(20, [&] {
      planner.update(scene, View(camera = camera.orbited(0.01), {256, 256}, scene.bounds()), {}, clock);
      grids.evaluate(planner);
      glFinish();
    });
    const double plain = fastestOf(3, [&] { evaluateWithOcct(surface, steps, false); });
    const double cached = fastestOf(3, [&] { evaluateWithOcct(surface, steps, true); });
    table.rows.push_back({std::to_string(steps), std::to_string(planner.vertexCount()), fmt::format("{:.3f}", ours),
                          fmt::format("{:.3f}", plain), fmt::format("{:.1f}", plain / ours),
                          fmt::format("{:.3f}", cached), fmt::format("{:.1f}", cached / ours)});
  }
  fmt::print("{}\n", table.toText());
}

void timeCurves(Backend& backend) {
  Curve3 curve{KnotVector::uniform(3, 12), {}};
  for (int i = 0; i < 12; ++i) curve.points.emplace_back(i, std::sin(i), 0, 1 + 0.1 * (i % 3));
  Table table{{"curve_points", "unpacked_ms", "packed_ms", "indexed_ms"}, {}};
  for (const int steps : {1 << 10, 1 << 14, 1 << 18}) {
    CurveGrid grid(backend);
    table.rows.push_back({std::to_string(steps + 1)});
    for (const BasisLayout layout : {BasisLayout::unpacked, BasisLayout::packed, BasisLayout::indexed}) {
      table.rows.back().push_back(fmt::format("{:.3f}", fastestOf(20, [&] {
                                                grid.evaluate(curve, steps, layout);
                                                glFinish();
                                              })));
    }
  }
  fmt::print("{}\n", table.toText());
}

}  // namespace
}  // namespace trimlab

int main() {
  using namespace trimlab;
  try {
    const HeadlessContext context;
    OpenGlGraphics graphics;
    const std::unique_ptr<Backend> best = openBackend("auto", graphics);
    const std::unique_ptr<Backend> cpu = best->name() == "cpu" ? nullptr : openBackend("cpu", graphics);
    for (Backend* backend : {best.get(), cpu.get()}) {
      if (backend == nullptr) continue;
      fmt::print("Back end {}: {}\n", backend->name(), backend->device());
      timeSurfaces(*backend);
      timeCurves(*backend);
    }
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "trimlab-evaluation: %s\n", error.what());
    return 1;
  }
}

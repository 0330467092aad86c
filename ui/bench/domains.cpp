// Table 3 of Schollmeyer and Froehlich: each trimmed domain of the given models on a quad that fills the picture.
#include <fmt/core.h>

#include "core/io/load.hpp"
#include "core/stopwatch.hpp"
#include "experiments/table.hpp"
#include "gl/context.hpp"
#include "gl/renderer.hpp"

namespace trimlab {
namespace {

struct Contender {
  std::string trim;
  std::unique_ptr<Renderer> renderer = std::make_unique<Renderer>();
  double milliseconds = 0;
  double bytes = 0;
};

/// The face's loops on a plane that is two units high and fills a picture of that shape.
Scene domainScene(Face face, const Box2& domain, const glm::dvec2& pictureSize) {
  const glm::dvec2 scale = 2.0 * pictureSize / pictureSize.y / domain.size();
  if (face.loops.empty()) face.loops.push_back(rectangleLoop(domain));
  face.surface = Surface::plane({-domain.centre() * scale, 0}, {scale.x, 0, 0}, {0, scale.y, 0}, domain);
  Model model;
  model.instances.push_back({"domain", model.addPart("domain", {std::move(face)}), glm::dmat4(1), {}});
  return Scene(std::move(model));
}

/// The techniques take turns on each domain, and the fastest of three frames counts.
void race(const Scene& quad, Settings settings, std::vector<Contender>& contenders) {
  const Camera camera{.eye = {0, 0, 1}, .up = {0, 1, 0}, .fovDegrees = 90};
  for (Contender& contender : contenders) {
    settings.trim = contender.trim;
    contender.bytes += static_cast<double>(contender.renderer->draw(quad, camera, settings).trimBytes);
    double fastest = 1e300;
    for (int frame = 0; frame < 3; ++frame) {
      const Stopwatch watch;
      contender.renderer->draw(quad, camera, settings);
      fastest = std::min(fastest, watch.milliseconds());
    }
    contender.milliseconds += fastest;
  }
}

void run(std::vector<std::string> models) {
  const bool withList = std::erase(models, "--without-list") == 0;
  const HeadlessContext context;
  Settings settings;
  settings.size = {512, 512};
  settings.edges = settings.boundary = settings.cull = false;
  settings.aa = "none";
  std::vector<Contender> contenders;
  for (const char* trim : {"slabs", "list", "kdtree", "cells", "none"}) {
    if (withList || std::string_view(trim) != "list") contenders.push_back({trim});
  }
  int domains = 0;
  for (const std::string& name : models) {
    fmt::print(stderr, "{}\n", name);
    const Scene scene = loadScene(name);
    for (int face = 0; face < sizeOf(scene.model().faces); ++face) {
      const PatchGrid& grid = scene.compiled(face).grid;
      if (!grid.hasTrimmedPatch()) continue;
      race(domainScene(scene.model().faces[face], grid.domain(), settings.size), settings, contenders);
      ++domains;
    }
  }
  Table table{{"trim", "bytes", "size_%", "ms", "time_%", "test_time_%"}, {}};
  const Contender& slabs = contenders.front();
  const double untrimmed = contenders.back().milliseconds;
  const auto percent = [](double part, double whole) { return fmt::format("{:.1f}", 100 * part / whole); };
  for (const Contender& each : contenders) {
    table.rows.push_back({each.trim, fmt::format("{:.0f}", each.bytes), percent(each.bytes, slabs.bytes),
                          fmt::format("{:.0f}", each.milliseconds), percent(each.milliseconds, slabs.milliseconds),
                          percent(each.milliseconds - untrimmed, slabs.milliseconds - untrimmed)});
  }
  fmt::print("{} trimmed domains at {}x{} on {}\n{}", domains, settings.size.x, settings.size.y, glRendererName(),
             table.toText());
}

}  // namespace
}  // namespace trimlab

int main(int argc, char** argv) {
  try {
    if (argc > 1) trimlab::run({argv + 1, argv + argc});
    if (argc <= 1) std::fputs("usage: trimlab-domains [--without-list] MODEL...\n", stderr);
    return argc > 1 ? 0 : 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "trimlab-domains: %s\n", error.what());
    return 1;
  }
}

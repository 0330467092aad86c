// The views of which `tests/data/depths` holds depth maps, cast by OpenCASCADE. They give every checkout an oracle that
// shares no code with the renderer or the ray caster. `cast_depths.cpp` writes them.
#pragma once

#include <array>

#include "core/demo/demos.hpp"
#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

struct OracleView {
  static constexpr glm::ivec2 size{160, 120};

  const char* name;
  const char* model;
  /// At more than 1, it looks at the first face's last loop.
  double zoom;

  Scene scene() const {
    Model made = makeDemo(model);
    // A face of OpenCASCADE's is one region, so the ripple has to do without the island in its hole.
    if (std::string_view(model) == "demo:ripple") made.faces[0].loops.pop_back();
    return Scene(std::move(made));
  }

  Camera camera(const Scene& scene) const {
    const Camera whole{.eye = scene.bounds().centre() + scene.bounds().diagonal() * glm::dvec3(0.7, -1.1, 1.2),
                       .target = scene.bounds().centre()};
    if (zoom == 1) return whole;
    const Face& face = scene.model().faces[0];
    const Curve2& trim = face.loops.back().front().curve;
    const glm::dvec3 target = face.surface.at(trim.at(between(trim.knots.start(), trim.knots.end(), 0.3)));
    return {.eye = target + (whole.eye - whole.target) / zoom, .target = target};
  }
};

inline constexpr std::array oracleViews{
    OracleView{"rotor", "demo:rotor,vanes=6", 1}, OracleView{"cap", "demo:cap", 1},
    OracleView{"plate", "demo:plate", 1},         OracleView{"plate-x30", "demo:plate", 30},
    OracleView{"ripple", "demo:ripple", 1},       OracleView{"ripple-x100", "demo:ripple", 100}};

}  // namespace trimlab

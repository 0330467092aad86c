// The techniques by name. The flags, the reference page and the conformance tests all read these lists, and a program
// can add to them at run time.
#pragma once

#include <deque>

#include "gl/technique.hpp"

namespace trimlab {

template <class Technique>
struct Registration : Choice {
  /// The first frame that it will draw is given, for its settings.
  std::function<std::unique_ptr<Technique>(Device& device, const Frame& frame)> make;
  /// For a surface: it takes no trimming technique.
  bool trimsItself = false;
  /// For a trimming technique: its GLSL calls `noteEdge`.
  bool findsEdges = false;
};

template <class Technique>
using Registry = std::deque<Registration<Technique>>;

Registry<TrimTechnique>& trimTechniques();
Registry<SurfaceTechnique>& surfaceTechniques();

/// Of the surface that the settings name.
bool trimsItself(const Settings& settings);

}  // namespace trimlab

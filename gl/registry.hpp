// The techniques by name, with what each declares. The flags, the editor, sweeps, the reference page and the
// conformance tests all read these lists, and a plug-in adds to them at run time.
#pragma once

#include <deque>

#include "gl/technique.hpp"

namespace trimlab {

/// The first frame that the technique will draw is given, for its settings.
template <class Technique>
using TechniqueMaker = std::function<std::unique_ptr<Technique>(Device& device, const Frame& frame)>;

/// What a trimming technique declares.
struct TrimEntry {
  std::string name;
  std::string help;
  /// Its GLSL calls `noteEdge`, which `--coverage=search` needs.
  bool findsEdges = false;
  TechniqueMaker<TrimTechnique> make;
};

/// What a surface technique declares.
struct SurfaceEntry {
  std::string name;
  std::string help;
  /// It takes no trimming technique.
  bool trimsItself = false;
  TechniqueMaker<SurfaceTechnique> make;
};

class Registry {
 public:
  void add(TrimEntry entry) { trims_.push_back(std::move(entry)); }
  void add(SurfaceEntry entry) { surfaces_.push_back(std::move(entry)); }

  const std::deque<TrimEntry>& trims() const { return trims_; }
  const std::deque<SurfaceEntry>& surfaces() const { return surfaces_; }

 private:
  std::deque<TrimEntry> trims_;
  std::deque<SurfaceEntry> surfaces_;
};

/// The one registry of the process. It starts with the built-in techniques.
Registry& registry();

/// The layer of the techniques defines this, and the registry knows nothing else of it.
void addBuiltInTechniques(Registry& registry);

/// Of the surface that the settings name.
bool trimsItself(const Settings& settings);

}  // namespace trimlab

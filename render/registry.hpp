// The techniques by name, with what each declares. The flags, the editor, sweeps, the reference page and the
// conformance tests all read these lists, and a plug-in adds to them at run time.
#pragma once

#include <deque>

#include "render/evaluation.hpp"
#include "render/option.hpp"
#include "render/technique.hpp"

namespace trimlab {

template <class Technique>
using TechniqueMaker = std::function<std::unique_ptr<Technique>(const Device& device, const Settings& settings)>;

/// Whether a technique, with those settings, has a form `forKernels`. One that leaves this empty needs OpenGL.
using KernelSupport = std::function<bool(const Settings& settings)>;
inline bool withAnySettings(const Settings& /*settings*/) { return true; }

/// What a trimming technique declares.
struct TrimEntry {
  std::string name;
  std::string help;
  std::vector<Setting> options;
  /// The technique's GLSL calls `noteEdge`, which `--coverage=search` needs.
  bool findsEdges = false;
  KernelSupport runsInKernels;
  TechniqueMaker<TrimTechnique> make;
  /// The file of the plug-in that brought it, if one did.
  std::string plugin;
};

/// What a surface technique declares.
struct SurfaceEntry {
  std::string name;
  std::string help;
  std::vector<Setting> options;
  /// It takes no trimming technique.
  bool trimsItself = false;
  /// It is what the others are judged against, so it gives the truth at each pixel's centre and is never smoothed.
  bool isReference = false;
  /// The values of `--estimate` that it works out by itself. To other surfaces they mean `bound`.
  std::vector<Choice> estimates;
  EvaluationOffer evaluates;
  /// The steps that its frames time, besides `setup`, `draw` and a trimming technique's `trim`. Those of a plan are
  /// the usual ones.
  std::vector<std::string> steps{"upload", "cull", "plan", "evaluate", "boundary", "edge pixels", "edges", "resolve"};
  KernelSupport runsInKernels;
  TechniqueMaker<SurfaceTechnique> make;
  /// The file of the plug-in that brought it, if one did.
  std::string plugin;
};

/// A name for some settings. It puts those that only other presets set back to their defaults.
struct Preset {
  std::string name;
  std::string help;
  std::map<std::string, std::string> values;
};

/// The names that `auto` stands for.
struct AutomaticChoice {
  std::string surface;
  std::string trim;
};

class Registry {
 public:
  /// Both throw a UsageError, and change nothing, if the name or that of an option is taken.
  void add(TrimEntry entry);
  void add(SurfaceEntry entry);

  const std::deque<TrimEntry>& trims() const { return trims_; }
  const std::deque<SurfaceEntry>& surfaces() const { return surfaces_; }
  /// The first surface that `isReference`.
  const SurfaceEntry& reference() const;
  /// See `settingTable`.
  const std::vector<Setting>& settings() const { return settings_; }

  /// The files that have been loaded.
  std::vector<std::string> plugins;
  std::vector<Preset> presets;
  AutomaticChoice onSoftware;
  AutomaticChoice onHardware;

 private:
  /// `chosen` is the setting that names the entry's kind of technique.
  template <class Entry>
  void addTo(std::deque<Entry>& entries, Entry entry, std::string Settings::* chosen);

  std::deque<TrimEntry> trims_;
  std::deque<SurfaceEntry> surfaces_;
  std::vector<Setting> settings_ = commonSettings();
};

/// The one registry of the process. It starts with the built-in techniques.
Registry& registry();

/// The layer of the techniques defines this, and the registry knows nothing else of it.
void addBuiltInTechniques(Registry& registry);

// Those that the settings name, which is not `auto`.
const SurfaceEntry& surfaceEntryOf(const Settings& settings);
const TrimEntry& trimEntryOf(const Settings& settings);

/// Whether the surface that the settings name takes no trimming technique.
bool trimsItself(const Settings& settings);

}  // namespace trimlab

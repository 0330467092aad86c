// The one way in which comparisons and sweeps measure a view. A view is where `Motion` starts for some settings.
#pragma once

#include <list>

#include "experiments/accuracy/accuracy.hpp"
#include "experiments/metrics.hpp"

namespace trimlab {

/// Counts the changes in what the figures mean. Results of two versions are never mixed.
constexpr int measureVersion = 2;

/// What has been measured of one view with one set of settings.
struct Trial {
  /// The back end, the surface, the trim and the anti-aliasing as they ran, with spaces between them.
  std::string ran;
  /// What does not depend on time.
  Figures facts;
  /// The times of each repeat.
  std::vector<Figures> repeats;
  /// The rasteriser as it ran.
  std::string raster;

  /// Adds the repeats of another, and the facts that are new.
  void add(Trial other);
  /// The facts, each time's median over the repeats, and what follows from those.
  Figures figures() const;
};

/// Such as `x100`.
std::string viewNameOf(const Settings& settings);

/// What to find out about a view's picture.
struct Checks {
  bool errors = true;
  bool quality = true;
};

struct Inspection {
  /// Its colours, with all of the settings.
  Picture picture;
  /// If errors were checked.
  std::vector<PixelVerdict> verdicts;
  Figures figures;
};

/// It keeps the truth of the last few views.
class Bench {
 public:
  Bench();

  /// One repeat, with techniques that are made for it.
  Trial time(const Scene& scene, const Settings& settings);
  Inspection inspect(const Scene& scene, const Settings& settings, const Checks& checks);
  /// See `smoothTruth`. It lasts until the next call of any function.
  const Picture& smoothTruthOf(const Scene& scene, const Settings& settings);
  /// Drops all that was built for scenes.
  void forget();

 private:
  struct KnownView {
    Truth truth;
    /// By the opacity and the background.
    std::map<std::pair<double, std::string>, Picture> smooth;

    KnownView(const Scene& scene, const Camera& camera, const glm::ivec2& size, RayCaster& caster)
        : truth(scene, camera, size, caster) {}
    const Picture& smoothFor(const Settings& settings);
  };

  KnownView& knownView(const Scene& scene, const Camera& camera, const glm::ivec2& size);

  Renderer renderer_;
  RayCaster caster_;
  /// What the views are of.
  std::pair<const Scene*, Revision> scene_;
  /// The one last used comes first.
  std::list<KnownView> views_;
};

}  // namespace trimlab

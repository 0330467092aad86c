#pragma once

#include "core/measure/joints.hpp"
#include "core/section/caps.hpp"
#include "core/section/ties.hpp"
#include "cuda/look_table.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// What comes before the plan: it adds a section's caps to the scene, dresses it for an analysis, and settles its ties.
/// None of that depends on where the camera is, so an orbit repeats none of it.
class Staging {
 public:
  /// The scene to draw. That is `scene` itself if it needs no change, and otherwise a copy that lasts until the next
  /// call.
  const Scene& stage(const Scene& scene, const Camera& camera, const View& view, const Settings& settings);

  /// What `stage` last returned for that scene.
  const Scene& stagedOf(const Scene& scene) const { return copy_ ? *copy_ : scene; }
  const LookTable& looks() const { return looks_; }
  /// A factor on the tolerance. Curved faces that are tied need finer triangles, so that one can stand back from the
  /// other and both stay within it.
  double toleranceShare() const { return hasCurvedTies_ ? 1.0 / 3 : 1; }
  /// The instance that a placement closes, if it is a cap.
  std::optional<int> ownerOfCap(int placement) const;

 private:
  struct Dress {
    Revision scene = 0;
    bool isNeutral = false;
    std::optional<JointLimits> joints;

    bool operator==(const Dress&) const = default;
  };
  struct Cut {
    std::optional<glm::dvec4> section;
    double tolerance = 0;

    bool operator==(const Cut&) const = default;
  };

  void dress(const Scene& scene, const Dress& wanted);
  void strokeJoints(const Scene& scene, const JointLimits& limits);
  void cut(const Scene& scene, const Cut& wanted);
  void settleTies(const Scene& scene, const Scene& staged, const View& view, const Settings& settings, bool isOpen);

  std::optional<Scene> copy_;
  Dress dress_;
  FaceTracker strokeTracker_;
  std::map<int, std::shared_ptr<const CompiledFace>> stroked_;

  CapMaker capMaker_;
  Cut cut_;
  /// Those of the present section, by their tolerance.
  std::map<double, std::vector<Cap>> caps_;

  /// The ties without those of caps; and the scene, and whether they are those that are seen inside it.
  std::vector<Tie> ownTies_;
  std::tuple<Revision, bool, bool> ownTiesFor_;
  bool hasCurvedTies_ = false;
  LookTable looks_;
  /// The staged scene, whether it is open, the side of the eye, the tolerance, and whether it is analysed and cut.
  std::tuple<Revision, bool, bool, double, bool, bool> looksFor_;
};

}  // namespace trimlab

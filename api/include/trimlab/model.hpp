// Loading, editing and saving. Include <trimlab/trimlab.hpp>.

#pragma once

#include <memory>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace trimlab {

/// A control point of a surface.
struct SpacePoint {
  double x, y, z, weight;
};

/// A control point of a trim curve, in its face's domain.
struct DomainPoint {
  double u, v, weight;
};

/// For each loop, for each of its curves, the control points.
using LoopPoints = std::vector<std::vector<std::vector<DomainPoint>>>;

/// A model that can be edited. An edit that would leave a face broken or empty throws, and changes nothing.
class CadModel {
 public:
  /// Reads a STEP, IGES, BREP or .trimlab file, or generates a scene such as `demo:plate`.
  explicit CadModel(const std::string& name);
  CadModel(CadModel&&) noexcept;
  CadModel& operator=(CadModel&&) noexcept;
  ~CadModel();

  /// Writes .trimlab, .step, .stl, .obj or .glb, by the path's extension. Returns warnings.
  std::vector<std::string> save(const std::string& path) const;
  /// Each names a part of the file that is not drawn.
  std::vector<std::string> warnings() const;
  /// The faces of a part that is placed many times count once.
  int faceCount() const;

  /// The control points of a face's surface, along u first.
  std::vector<SpacePoint> surfacePoints(int face) const;
  void setSurfacePoint(int face, int index, const SpacePoint& point);
  LoopPoints trimPoints(int face) const;
  /// The end of the neighbouring curve follows, so the loop stays closed.
  void setTrimPoint(int face, int loop, int curve, int index, const DomainPoint& point);
  /// Adds a circular loop in the domain.
  void cutHole(int face, double u, double v, double radius);

 private:
  friend class Studio;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace trimlab

#pragma GCC visibility pop

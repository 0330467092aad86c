// trimlab's public API: load, edit and render trimmed NURBS models, and add trimming techniques.
//
// Lengths are in millimetres. Bad input, and a machine that cannot draw, throw a std::runtime_error whose message names
// the cause. An index that is out of range throws std::out_of_range.

#pragma once

#include <cstdint>
#include <functional>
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

  /// As .trimlab, .step, .stl, .obj or .glb, by the extension. Returns warnings.
  std::vector<std::string> save(const std::string& path) const;
  /// Each names a part of the file that is not drawn.
  std::vector<std::string> warnings() const;
  /// The faces of a part that is placed many times count once.
  int faceCount() const;

  /// Along u first.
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

struct Image {
  int width = 0;
  int height = 0;
  /// Four bytes a pixel, sRGB and opacity, with rows from the top down.
  std::vector<std::uint8_t> rgba;

  void savePng(const std::string& path) const;
};

/// Draws models with no window. All studios share one OpenGL context, so use them from one thread.
class Studio {
 public:
  Studio();
  Studio(Studio&&) noexcept;
  Studio& operator=(Studio&&) noexcept;
  ~Studio();

  /// Any setting of the command line, such as ("size", "640x480") or ("eye", "0,-300,80").
  Studio& set(const std::string& name, const std::string& value);
  /// The picture that `trimlab render` writes with the same settings. With `frames`, that is the last of them.
  Image render(const CadModel& model);
  /// Draws the model with each value of one setting, and writes report.html and results.csv into the folder, as
  /// `trimlab compare` does. Returns the results as a table of text.
  std::string compare(const CadModel& model, const std::string& setting, const std::vector<std::string>& values,
                      const std::string& folder);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// A rational Bézier curve that is monotone in u and in v. The face's domain runs from 0 to 1.
struct TrimArc {
  std::vector<DomainPoint> points;

  /// `t` runs from 0 to 1.
  DomainPoint at(double t) const;
};

/// What a technique's shader can read of one face.
struct TrimData {
  /// `texelAt(query.data.x, i)` gives the bits of the four from 4 i on.
  std::vector<std::uint32_t> words;
  /// Reaches the shader as `query.data.y`.
  int count = 0;
};

/// A trimming technique whose data depends on a face's loops alone.
struct TrimPlugin {
  std::string name;
  std::string help;
  /// Defines `bool isInside(TrimQuery query)`. `pointOf(query)` is the fragment's (u, v).
  std::string glsl;
  /// Is given the closed loops of one face. It is called from many threads at once, and again after an edit.
  std::function<TrimData(const std::vector<std::vector<TrimArc>>& loops)> build;
};

/// Makes it a value of the setting `trim`. Its name must be new.
void registerTrim(const TrimPlugin& plugin);

}  // namespace trimlab

#pragma GCC visibility pop

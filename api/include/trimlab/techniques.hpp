// Techniques of your own, in a program or in a plug-in. Include <trimlab/trimlab.hpp>.

#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <trimlab/model.hpp>
#include <variant>

#pragma GCC visibility push(default)

namespace trimlab {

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

/// A trimming technique whose data depends on a face's loops alone. `sdk::Trim` can do more.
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

/// Loads a shared library that defines `TRIMLAB_PLUGIN`, and runs that. If this throws, nothing was added. A second
/// call for one file does nothing.
void loadPlugin(const std::string& path);

namespace sdk {

using Pair = std::array<double, 2>;
using Triple = std::array<double, 3>;

/// A rectangle in (u, v).
struct Rectangle {
  Pair min;
  Pair max;
};

/// A setting of one technique: a flag, a widget in the editor, and a name for sweeps and `Studio::set`. Changing it
/// builds all of the technique's data again. Its name starts with the technique's and a hyphen.
struct Option {
  using Value = std::variant<double, int, bool, std::string>;

  std::string name;
  /// The value unless another is set. Its type is the option's type.
  Value standard;
  std::string help;
  /// For a number: the least and the most, and what a plot says that it counts.
  Pair range{};
  std::string unit{};
  /// For a string: what it can be.
  std::vector<std::string> choices{};
};

/// The values of a technique's options. Each call throws unless there is one of that name and type.
struct Options {
  std::map<std::string, Option::Value> values;

  double real(const std::string& name) const;
  int whole(const std::string& name) const;
  bool isOn(const std::string& name) const;
  const std::string& choice(const std::string& name) const;
};

/// How a face is seen.
struct OnScreen {
  /// The setting `tolerance`.
  double tolerancePixels;
  /// The share of it that is left to the trim test, once the triangles and anti-aliasing have had theirs.
  double errorPixels;
  /// How many pixels the whole domain would span along u and v, at the largest scale of any part in view and facing the
  /// eye. Each is rounded up to a power of √2, so that it seldom changes as the model turns.
  Pair sizePixels;
};

/// One face, for a trimming technique. Its domain runs from 0 to 1, and a point is inside an odd number of loops.
struct TrimInput {
  std::vector<std::vector<TrimArc>> loops;
  const Options& options;
  /// Set if the technique `followsView`.
  std::optional<OnScreen> screen;
};

/// A technique's structure, which the editor draws over a face's loops.
struct Sketch {
  enum class Fill : std::uint8_t { outside, inside, curves };
  struct Cell {
    Rectangle box;
    Fill fill;
  };

  std::string caption;
  std::vector<Cell> cells;
  std::vector<std::array<Pair, 2>> lines;
  std::vector<Pair> dots;
};

/// What the editor shows of the domain.
struct SketchWindow {
  Rectangle box;
  /// Lines that are closer together than this cannot be told apart.
  Pair finest;
};

/// A value of the setting `trim`.
struct Trim {
  /// The name has only lower-case letters, digits and hyphens.
  std::string name;
  std::string help;
  std::vector<Option> options;
  /// Defines `bool isInside(TrimQuery query)`, as for a `TrimPlugin`. The option `a-b` is the macro `OPTION_a_b` there;
  /// a choice is its index. A compiler's messages count the lines of this text.
  std::string glsl;
  /// Optional: whether the data depends on the view, with these options. `build` is then called only for faces in view,
  /// and again whenever their `OnScreen` changes.
  std::function<bool(const Options& options)> followsView;
  /// It is called from many threads at once, and again after an edit.
  std::function<TrimData(const TrimInput& face)> build;
  /// Optional. It is given what `build` made of the face.
  std::function<Sketch(const TrimData& data, const SketchWindow& window)> sketch;
};

/// A point of a surface, in the coordinates of its part.
struct Vertex {
  /// The point's parameters, in the range of the surface's knots.
  Pair uv;
  Triple position;
  /// The normal points along ∂/∂u × ∂/∂v, and has any length. If it is zero, the true normal is taken.
  Triple normal{};
};

/// A rational B-spline surface. Axis 0 is u, and axis 1 is v.
class FaceSurface {
 public:
  /// The face's index and its revision, which changes with each edit and never comes again, are a key for your own
  /// data.
  virtual int face() const = 0;
  virtual std::uint64_t revision() const = 0;
  virtual int degree(int axis) const = 0;
  virtual const std::vector<double>& knots(int axis) const = 0;
  /// The control point that is i-th along u and j-th along v.
  virtual SpacePoint point(int i, int j) const = 0;
  /// The true surface, in double precision.
  virtual Vertex at(const Pair& uv) const = 0;

 protected:
  ~FaceSurface() = default;
};

/// A rectangle of a face that is in view, and at most about 1,000 pixels across.
struct Tile {
  const FaceSurface& surface;
  const Options& options;
  Rectangle box;
  /// That many equal steps along u and v are proven to keep the tolerance. Tiles that meet have the same number along
  /// their common side, so borders that follow it leave no cracks.
  std::array<int, 2> steps;
  /// The setting `tolerance`, of which the triangles of a trimmed face have half.
  double tolerancePixels;
  /// The most pixels that a millimetre of the part covers in the tile.
  double pixelsPerMillimetre;
};

struct Mesh {
  std::vector<Vertex> vertices;
  /// Indices of vertices, in either order.
  std::vector<std::array<int, 3>> triangles;
};

/// A value of the setting `surface`. It works with every trimming technique, which cuts its triangles by their (u, v).
struct Surface {
  /// The name has only lower-case letters, digits and hyphens.
  std::string name;
  std::string help;
  std::vector<Option> options;
  /// Covers the tile's box with triangles. It is called from many threads at once, whenever the view or the model
  /// changes.
  std::function<Mesh(const Tile& tile)> triangulate;
};

/// Both throw, and add nothing, if a name is taken or an option is not well formed.
void add(const Trim& trim);
void add(const Surface& surface);

/// A plug-in is loaded only by a trimlab whose number is the same. It changes with the layout of the types above.
constexpr int interfaceVersion = 1;

}  // namespace sdk
}  // namespace trimlab

#pragma GCC visibility pop

/// Heads the function that adds a plug-in's techniques: `TRIMLAB_PLUGIN() { trimlab::sdk::add(mine); }`.
#define TRIMLAB_PLUGIN()                                                         \
  extern "C" __attribute__((visibility("default"))) int trimlabPluginVersion() { \
    return trimlab::sdk::interfaceVersion;                                       \
  }                                                                              \
  extern "C" __attribute__((visibility("default"))) void trimlabPluginMain()

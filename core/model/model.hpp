// The model as plain data, in millimetres and double precision.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/nurbs/surface.hpp"

namespace trimlab {

/// sRGB and opacity, each from 0 to 1.
using Colour = glm::vec4;

/// What the surface was before it became a NURBS.
enum class SurfaceKind : std::uint8_t { plane, cylinder, cone, sphere, torus, revolution, extrusion, offset, spline };

std::string_view nameOf(SurfaceKind kind);

struct TrimCurve {
  static constexpr int noEdge = -1;

  Curve2 curve;
  /// Curves of one part that lie on the same edge have the same number.
  int edge = noEdge;
  /// The face continues across this curve, or the curve is a single point in space: no dark edge is drawn.
  bool seam = false;

  bool operator==(const TrimCurve&) const = default;
};

/// Curves in order, head to tail. A gap between two of them counts as a straight line.
using TrimLoop = std::vector<TrimCurve>;

/// Where a face lies in a joint domain, whose loops trim several faces; see `joint_domain.hpp`.
struct FaceChart {
  /// A Bézier patch over the unit square, which stands for the surface's domain. Its x and y are those of the joint
  /// domain.
  Surface map;
  /// In the joint domain. It is never null, and faces with the same pointer are in the same joint domain.
  std::shared_ptr<const std::vector<TrimLoop>> loops;

  bool operator==(const FaceChart& other) const { return map == other.map && *loops == *other.loops; }
};

/// The points of a surface that an odd number of loops enclose; with no loops, the whole surface.
struct Face {
  std::string name;
  Surface surface;
  std::vector<TrimLoop> loops;
  SurfaceKind kind = SurfaceKind::spline;
  /// The outward normal is opposite to the surface's.
  bool reversed = false;
  /// How far, in millimetres, the boundary may lie from its neighbours'.
  double tolerance = 1e-7;
  std::optional<Colour> colour;
  /// If there is one, `loops` follow from it.
  std::optional<FaceChart> chart;

  /// Throws an Error that names the field and the cause unless every curve and surface is well formed.
  void validate() const;

  bool operator==(const Face&) const = default;
};

struct Part {
  std::string name;
  /// Indices into `Model::faces`.
  std::vector<int> faces;
  /// The faces bound solids with no openings.
  bool closed = false;

  bool operator==(const Part&) const = default;
};

struct Instance {
  /// The path through the assembly, with slashes between the levels.
  std::string name;
  int part = 0;
  glm::dmat4 modelFromPart{1};
  /// For the faces that have no colour of their own.
  std::optional<Colour> colour;

  bool operator==(const Instance&) const = default;
};

struct Model {
  /// A face's index is its id, which no edit changes.
  std::vector<Face> faces;
  std::vector<Part> parts;
  std::vector<Instance> instances;

  /// Adds the faces as a new part and returns its index.
  int addPart(std::string name, std::vector<Face> partFaces, bool closed = false);
  /// Every instance counted.
  std::int64_t placedFaceCount() const;
  std::int64_t placedTrimCurveCount() const;
  /// Of surfaces and trim curves.
  int highestDegree() const;

  bool operator==(const Model&) const = default;
};

/// The colour in which an instance shows a face.
Colour colourOf(const Face& face, const Instance& instance);

TrimLoop polygonLoop(const std::vector<glm::dvec2>& corners);
TrimLoop rectangleLoop(const Box2& box);
TrimLoop ellipseLoop(const glm::dvec2& centre, const glm::dvec2& radii);

}  // namespace trimlab

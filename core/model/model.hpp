// The model as plain data, in millimetres and double precision.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/model/exact_form.hpp"

namespace trimlab {

/// sRGB and opacity, each from 0 to 1.
using Colour = glm::vec4;

struct TrimCurve {
  static constexpr int noEdge = -1;

  Curve2 curve;
  /// Curves of one part that lie on the same edge have the same number, and each runs its whole length. It is an index
  /// into `Part::edges`, unless the part has none.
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

struct TriangleMesh {
  std::vector<glm::dvec3> points;
  /// Anticlockwise, seen from outside.
  std::vector<glm::ivec3> triangles;

  bool operator==(const TriangleMesh&) const = default;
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
  Rare<FaceChart> chart;
  /// What `kind` needs to describe the surface exactly.
  std::optional<ExactForm> form;
  /// If there is one, `surface` and `loops` follow from it; see `stand_ins.hpp`.
  Rare<TriangleMesh> mesh;
  /// The file marks it invisible.
  bool hidden = false;
  std::vector<std::string> layers;
  /// An edit has taken it away, or it could not be read. It is empty and in no part, and only holds its place so that
  /// no other id changes.
  bool removed = false;

  /// Throws an Error that names the field and the cause unless every curve and surface is well formed.
  void validate() const;

  bool operator==(const Face&) const = default;
};

struct Edge {
  SpaceCurve curve;
  /// Where the curve starts and ends, as indices into `Part::vertices`.
  glm::ivec2 vertices{0};

  bool operator==(const Edge&) const = default;
};

/// What a body is meant to be. Whether a solid really is closed follows from its edges; see `brep/topology.hpp`.
enum class BodyKind : std::uint8_t { solid, sheet, curves };

std::string_view nameOf(BodyKind kind);

struct Body {
  std::string name;
  BodyKind kind = BodyKind::sheet;
  /// Lists of indices into `Model::faces`. A solid's first shell is its outside, and the others are voids.
  std::vector<std::vector<int>> shells;
  /// Curves that bound no face.
  std::vector<SpaceCurve> curves;
  /// The file marks these curves invisible. Faces have marks of their own.
  bool hidden = false;
  std::vector<std::string> layers;

  /// Those of all shells.
  std::vector<int> faces() const;

  bool operator==(const Body&) const = default;
};

struct Part {
  std::string name;
  /// Indices into `Model::faces`: those of all its bodies.
  std::vector<int> faces;
  std::vector<Body> bodies;
  std::vector<Edge> edges;
  std::vector<glm::dvec3> vertices;

  bool operator==(const Part&) const = default;
};

/// How one instance shows one face, unlike the other instances.
struct FaceOverride {
  std::optional<Colour> colour;
  bool hidden = false;

  bool operator==(const FaceOverride&) const = default;
};

/// By index into `Model::faces`.
using FaceOverrides = std::map<int, FaceOverride>;

/// One place in the tree of an assembly. A product that is used twice has two.
struct Node {
  static constexpr int none = -1;

  /// Of the product.
  std::string name;
  /// Of this use of the product, if the file names it.
  std::string instanceName;
  /// An earlier node.
  int parent = none;
  int part = none;
  glm::dmat4 parentFromNode{1};
  /// Both are handed down to the nodes below.
  std::optional<Colour> colour;
  bool hidden = false;
  FaceOverrides overrides;

  bool operator==(const Node&) const = default;
};

/// A part where it is drawn: a node, with all that it inherits.
struct Instance {
  /// The path through the assembly, with slashes between the levels.
  std::string name;
  int part = 0;
  glm::dmat4 modelFromPart{1};
  /// For the faces that have no colour of their own.
  std::optional<Colour> colour;
  bool hidden = false;
  FaceOverrides overrides;

  bool operator==(const Instance&) const = default;
};

struct Model {
  /// A face's index is its id, which no edit changes.
  std::vector<Face> faces;
  std::vector<Part> parts;
  std::vector<Instance> instances;
  /// The tree from which `instances` follow, depth first. A model can do without; see `tree.hpp`.
  std::vector<Node> nodes;

  /// Adds the faces as a new part of one body, and returns its index.
  int addPart(std::string name, std::vector<Face> partFaces, BodyKind kind = BodyKind::sheet);
  /// Adds the other's faces, parts, instances and nodes after these. Its roots stay roots.
  void append(Model other);
  /// Every instance counted.
  std::int64_t placedFaceCount() const;
  std::int64_t placedTrimCurveCount() const;
  /// Of surfaces and trim curves.
  int highestDegree() const;

  bool operator==(const Model&) const = default;
};

/// The colour in which an instance shows a face that it does not override.
Colour colourOf(const Face& face, const Instance& instance);
/// The colour that the face has in that instance, if it is not simply the instance's.
std::optional<Colour> ownColourOf(const Model& model, int face, const Instance& instance);
Colour colourOf(const Model& model, int face, const Instance& instance);
/// Whether the file marks the face invisible in that instance.
bool isHidden(const Model& model, int face, const Instance& instance);
/// Takes away every mark of invisibility.
void revealAll(Model& model);

/// Gives all that refers to faces their new ids, which are by the old ones. The faces themselves are not moved.
void renumberReferences(Model& model, const std::vector<int>& newIds);

/// Closes up the places of removed faces. Only the faces that come from the end to fill them get other ids.
void dropRemovedFaces(Model& model);

TrimLoop polygonLoop(const std::vector<glm::dvec2>& corners);
TrimLoop rectangleLoop(const Box2& box);
TrimLoop ellipseLoop(const glm::dvec2& centre, const glm::dvec2& radii);

}  // namespace trimlab

// How the faces of a body meet. Exports and `info` ask this, and no flag, whether a body is closed.
#pragma once

#include <deque>

#include "core/model/model.hpp"

namespace trimlab {

/// One curve of one loop.
struct EdgeSide {
  static constexpr int point = -1;

  /// An index into `Model::faces`.
  int face;
  const Curve2* curve;
  /// An index into `Topology::edges`, unless the curve is one point in space, as at a pole.
  int edge = point;
  /// It runs the way of its edge.
  bool forward = true;
  /// At its start and its end, as indices into `Topology::vertices`.
  glm::ivec2 vertices{0};
};

struct SharedEdge {
  /// If the model has none, the edge is where its first side lies.
  const SpaceCurve* curve = nullptr;
  std::vector<int> sides;
  glm::ivec2 vertices{0};
  /// That of its curves, unless they were sewn.
  int number = TrimCurve::noEdge;
};

struct FaceSides {
  int face;
  /// Indices into `Topology::sides`. Each loop is closed, and stays on the surface.
  std::vector<std::vector<int>> loops;
};

/// Curves with the same edge number share an edge. The others are sewn where they coincide. It must not outlive its
/// model.
struct Topology {
  /// `faces` are some of the part's, and are well formed.
  Topology(const Model& model, const Part& part, const std::vector<int>& faceIds);
  Topology(const Topology&) = delete;
  Topology& operator=(const Topology&) = delete;

  /// All but the meshes.
  std::vector<FaceSides> faces;
  std::vector<EdgeSide> sides;
  std::vector<SharedEdge> edges;
  std::vector<glm::dvec3> vertices;
  /// Those with an odd number of faces, and the like sides of triangles.
  int openEdges = 0;
  /// The largest of the faces'.
  double tolerance = 0;
  /// Sides that are no curve of the model.
  std::deque<Curve2> madeCurves;

  bool isClosed() const { return openEdges == 0; }
};

/// Takes the edge numbers from those curves of an edited face that no longer lie where they did in `before`.
void releaseMovedCurves(Face& edited, const Face& before);

}  // namespace trimlab

// A solid in the middle of an edit.
#pragma once

#include "core/solid/solid.hpp"

namespace trimlab {

/// A face that an edit has touched.
struct DraftFace {
  std::shared_ptr<const ImplicitSurface> surface;
  std::vector<EdgeLoop> loops;
  /// Its name, colour and marks go to the result. With `keepsCurves` it is the result, and its curves have the
  /// solid's numbers.
  Face face;
  /// Its surface is new, and not only its boundary.
  bool isReshaped = false;
  bool keepsCurves = false;
  /// There once the face has been trimmed anew.
  std::shared_ptr<const CompiledFace> compiled;
};

/// An edit states the new surfaces, edges and loops here, and `finish` makes the faces from them.
class Draft {
 public:
  /// It must not outlive the solid.
  explicit Draft(const Solid& solid) : solid_(solid), edges_(solid.edges()), vertices_(solid.vertices()) {}

  const Solid& solid() const { return solid_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<glm::dvec3>& vertices() const { return vertices_; }
  const std::map<int, DraftFace>& touched() const { return touched_; }
  const std::set<int>& changedEdges() const { return changedEdges_; }
  bool isRemoved(int face) const { return removed_.contains(face); }
  const ImplicitSurface& surfaceOf(int face) const;
  const std::vector<EdgeLoop>& loopsOf(int face) const;
  /// For a touched face, these are there once it has been trimmed.
  const Face& faceOf(int face) const;
  const CompiledFace& compiledOf(int face) const;
  /// The ids of all that the solid will have.
  std::vector<int> faces() const;

  /// The face will be trimmed anew.
  DraftFace& touch(int face);
  void reshape(int face, SidedSurface surface);
  void moveVertex(int vertex, const glm::dvec3& position) { vertices_[vertex] = position; }
  void setEnd(int edge, int end, int vertex) { edges_[edge].vertices[end] = vertex; }
  /// Touches the faces on both sides.
  void setCurve(int edge, SpaceCurve curve);
  /// Each returns the new one's number. A face takes the colour and the layers of `like`.
  int addVertex(const glm::dvec3& position);
  int addEdge(Edge edge);
  int addFace(std::shared_ptr<const ImplicitSurface> surface, std::vector<EdgeLoop> loops, int like);
  void removeFace(int face);

  /// Trims the touched faces anew, and throws a Refusal unless the result is a valid solid. With `checksRoom`, that
  /// includes that no face runs into another.
  ModelChange finish(bool checksRoom = true);

 private:
  void closeCorners();
  void trimTouchedFaces();
  PartChange renumber();

  const Solid& solid_;
  std::vector<Edge> edges_;
  std::vector<glm::dvec3> vertices_;
  std::map<int, DraftFace> touched_;
  std::set<int> changedEdges_;
  std::set<int> removed_;
  int addedFaces_ = 0;
};

}  // namespace trimlab

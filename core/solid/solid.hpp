// One closed body as attached edits need it: which faces meet at each edge, and which edges at each vertex.
// `docs/solids.md` describes the edits.
#pragma once

#include <set>
#include <utility>

#include "core/brep/topology.hpp"
#include "core/scene/scene.hpp"
#include "core/solid/implicit.hpp"

namespace trimlab {

/// An edit that would not leave a valid solid. The message says why.
class Refusal : public Error {
 public:
  using Error::Error;
};

using EdgeLoop = std::vector<EdgeUse>;

struct SolidFace {
  Face face;
  std::shared_ptr<const CompiledFace> compiled;
  /// Seen from outside, the face is on their left.
  std::vector<EdgeLoop> loops;
  /// For each loop, whether it is a hole in the face.
  std::vector<bool> isInner;
};

/// A copy, which later changes to the scene leave alone, so that all the frames of a drag can start from it. It has
/// its own numbers for edges and vertices, and lies in its part's space. It must not be shared by threads.
class Solid {
 public:
  /// The body that has the face. Throws a Refusal unless that is closed and has exact faces. A closed sheet will do.
  Solid(const Scene& scene, int face);

  /// By id.
  const std::map<int, SolidFace>& faces() const { return faces_; }
  const SolidFace& face(int id) const { return faces_.at(id); }
  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<glm::dvec3>& vertices() const { return vertices_; }
  /// The face that runs along the edge, and the one that runs against it. They are the same at a seam.
  const glm::ivec2& facesAt(int edge) const { return facesAtEdges_[edge]; }
  int faceAcross(const EdgeUse& use) const { return facesAt(use.edge)[use.forward ? 1 : 0]; }
  const std::vector<int>& edgesAt(int vertex) const { return edgesAtVertices_[vertex]; }
  std::set<int> neighboursOf(int face) const;
  std::set<int> edgesOf(int face) const;

  const Box3& bounds() const { return bounds_; }
  double size() const { return bounds_.diagonal(); }
  /// The largest of the faces'.
  double tolerance() const { return tolerance_; }
  /// New edges are found to within this many millimetres.
  double precision() const { return 1e-8 * size(); }
  /// No edge or wall may become smaller.
  double leastFeature() const { return 1e-5 * size(); }

  /// Made when first needed.
  const std::shared_ptr<const ImplicitSurface>& implicit(int face) const;
  std::shared_ptr<const ImplicitSurface> makeImplicit(SidedSurface surface) const;
  /// Whether the two lie on one analytic surface, and have the same outside.
  bool shareSurface(int first, int second) const;
  /// Whether the faces meet there at no angle, as a fillet meets its neighbours.
  bool isSmooth(int edge) const;

  /// How this fits into its model.
  struct Origin {
    int part = 0;
    int body = 0;
    PartLayout layout;
    /// For each edge and vertex, its index in the part, or -1 if it has none.
    std::vector<int> edgeNumbers;
    std::vector<int> vertexNumbers;
    /// The part lists its edges in space. Otherwise only its trim curves have numbers.
    bool hasEdges = false;
    /// Another body may use the same edges and vertices, so that those that change need new numbers.
    bool sharesEdges = false;
    int edgeCount = 0;
    int vertexCount = 0;
    int faceCount = 0;
    /// The ids of faces that earlier edits made and removed. Those of the file's faces are never given to others.
    std::vector<int> vacantIds;
  };
  const Origin& origin() const { return origin_; }

 private:
  void takeEdges(const Topology& topology, const Model& model, const Part& part);
  void takeFaces(const Topology& topology, const Scene& scene);

  std::map<int, SolidFace> faces_;
  std::vector<Edge> edges_;
  std::vector<glm::dvec3> vertices_;
  std::vector<glm::ivec2> facesAtEdges_;
  std::vector<std::vector<int>> edgesAtVertices_;
  Box3 bounds_;
  double tolerance_ = 0;
  Origin origin_;
  mutable std::map<int, std::shared_ptr<const ImplicitSurface>> implicits_;
};

/// Normals that differ by less than this sine count as the same.
constexpr double smoothSine = 0.01;

/// Points along a curve, close enough to follow its turns.
std::vector<glm::dvec3> pointsAlong(const Curve3& curve, int least = 8);
/// A point of a curve that lies at no place of symmetry, with the unit tangent there.
std::array<glm::dvec3, 2> probeOf(const Curve3& curve);

}  // namespace trimlab

// The first half of a Boolean operation, by OpenCASCADE: two sets of faces are split where they meet each other.
#pragma once

#include "core/brep/source.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

struct FacePiece {
  /// The face that it is part of. A piece that lies in a face of each set is listed for both.
  int face = 0;
  /// Seen from the side that `normal` points to, the piece is on their left.
  std::vector<std::vector<EdgeUse>> loops;
  /// A point within it, and a normal there.
  glm::dvec3 point{0};
  glm::dvec3 normal{0};
  /// Equal for the two listings of one piece.
  int identity = 0;
};

struct SplitFaces {
  std::vector<FacePiece> pieces;
  std::vector<Edge> edges;
  std::vector<glm::dvec3> vertices;
  /// Those of them that the first set had already.
  std::vector<int> givenVertices;
};

class OcctHelper;

/// It starts OpenCASCADE when first asked, and keeps it for the next time.
class OcctSplitter {
 public:
  OcctSplitter();
  ~OcctSplitter();
  OcctSplitter(const OcctSplitter&) = delete;
  OcctSplitter& operator=(const OcctSplitter&) = delete;

  /// The scene has two parts, which are the two sets. Things within `tolerance` of each other coincide. Throws an Error
  /// if OpenCASCADE fails.
  SplitFaces split(const Scene& scene, double tolerance);

 private:
  std::unique_ptr<OcctHelper> helper_;
};

}  // namespace trimlab

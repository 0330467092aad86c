#include "core/model/stand_ins.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

void requireSoundMesh(const TriangleMesh& mesh) {
  for (const glm::dvec3& point : mesh.points) {
    if (!(glm::length(point) < 1e30)) throw Error("a point of its mesh is not a finite number");
  }
  for (const glm::ivec3& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      if (triangle[i] < 0 || triangle[i] >= sizeOf(mesh.points))
        throw Error(fmt::format("a triangle has a corner that is none of its {} points", mesh.points.size()));
    }
  }
}

/// For each side of a triangle, from its start to its end: the triangle, and its third corner.
using TriangleSides = std::map<std::pair<int, int>, std::pair<int, int>>;

/// The rungs of one strip. Each is a lower and an upper point, and shares one of them with the rung before.
std::vector<glm::ivec2> stripFrom(const glm::ivec3& first, const TriangleSides& sides, std::vector<bool>& taken) {
  std::vector<glm::ivec2> rungs;
  glm::ivec2 rung(first.x, first.z);
  const auto freeBeyond = [&](const glm::ivec2& side) {
    const auto found = sides.find({side.y, side.x});
    return found != sides.end() && !taken[found->second.first] ? &found->second : nullptr;
  };
  for (int corner = first.y;;) {
    rungs.push_back(rung);
    const glm::ivec2 lowerMoves(corner, rung.y), upperMoves(rung.x, corner);
    rung = freeBeyond(lowerMoves) != nullptr ? lowerMoves : upperMoves;
    const std::pair<int, int>* next = freeBeyond(rung);
    if (next == nullptr) break;
    taken[next->first] = true;
    corner = next->second;
  }
  rungs.push_back(rung);
  return rungs;
}

TrimLoop loopRoundStrip(const std::vector<glm::ivec2>& rungs, double start, const TriangleSides& sides, bool showsRim) {
  TrimLoop loop;
  const auto add = [&](const glm::dvec2& from, const glm::dvec2& to, int fromPoint, int toPoint) {
    const bool isSeam = !showsRim || fromPoint == toPoint || sides.contains({toPoint, fromPoint});
    loop.push_back({Curve2::line(from, to), TrimCurve::noEdge, isSeam});
  };
  const int last = sizeOf(rungs) - 1;
  for (int i = 0; i < last; ++i) add({start + i, 0}, {start + i + 1, 0}, rungs[i].x, rungs[i + 1].x);
  add({start + last, 0}, {start + last, 1}, rungs[last].x, rungs[last].y);
  for (int i = last; i > 0; --i) add({start + i, 1}, {start + i - 1, 1}, rungs[i].y, rungs[i - 1].y);
  add({start, 1}, {start, 0}, rungs[0].y, rungs[0].x);
  return loop;
}

}  // namespace

std::vector<TriangleMesh> meshPieces(const TriangleMesh& mesh) {
  requireSoundMesh(mesh);
  std::vector<TriangleMesh> pieces;
  std::map<std::array<double, 3>, int> known;
  // Equal pieces, so that each is over half of the most.
  const int count = sizeOf(mesh.triangles), pieceCount = 1 + (count - 1) / mostTrianglesInAFace;
  for (const glm::ivec3& source : mesh.triangles) {
    const std::array corners{mesh.points[source.x], mesh.points[source.y], mesh.points[source.z]};
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
    if (pieces.empty() || sizeOf(pieces.back().triangles) == (count + pieceCount - 1) / pieceCount) {
      pieces.emplace_back();
      known.clear();
    }
    TriangleMesh& piece = pieces.back();
    glm::ivec3& triangle = piece.triangles.emplace_back();
    for (int i = 0; i < 3; ++i) {
      const auto [entry, isNew] = known.try_emplace({corners[i].x, corners[i].y, corners[i].z}, sizeOf(piece.points));
      if (isNew) piece.points.push_back(corners[i]);
      triangle[i] = entry->second;
    }
  }
  return pieces;
}

Face withMesh(Face face, TriangleMesh mesh) {
  requireSoundMesh(mesh);
  if (mesh.triangles.empty() || sizeOf(mesh.triangles) > mostTrianglesInAFace)
    throw Error(fmt::format("a mesh takes 1 to {} triangles, not {}", mostTrianglesInAFace, mesh.triangles.size()));
  TriangleSides sides;
  for (int index = 0; index < sizeOf(mesh.triangles); ++index) {
    const glm::ivec3& triangle = mesh.triangles[index];
    for (int i = 0; i < 3; ++i) sides[{triangle[i], triangle[(i + 1) % 3]}] = {index, triangle[(i + 2) % 3]};
  }
  std::vector<bool> taken(mesh.triangles.size());
  std::vector<glm::ivec2> ladder;
  face.loops.clear();
  for (int index = 0; index < sizeOf(taken); ++index) {
    if (taken[index]) continue;
    taken[index] = true;
    const std::vector<glm::ivec2> rungs = stripFrom(mesh.triangles[index], sides, taken);
    face.loops.push_back(loopRoundStrip(rungs, sizeOf(ladder), sides, 2 * sizeOf(taken) < mostTrianglesInAFace));
    ladder.insert(ladder.end(), rungs.begin(), rungs.end());
  }
  std::vector<double> breaks(ladder.size());
  for (int i = 0; i < sizeOf(breaks); ++i) breaks[i] = i;
  face.surface = {{KnotVector::piecewiseBezier(1, breaks), KnotVector::bezier(1)}, {}};
  for (int row = 0; row < 2; ++row) {
    for (const glm::ivec2& rung : ladder) face.surface.points.emplace_back(mesh.points[rung[row]], 1);
  }
  face.kind = SurfaceKind::mesh;
  face.reversed = false;
  face.mesh = std::move(mesh);
  return face;
}

void addCurveFaces(Model& model) {
  for (Part& part : model.parts) {
    for (const Body& body : part.bodies) {
      for (const SpaceCurve& curve : body.curves) {
        part.faces.push_back(sizeOf(model.faces));
        Face& face = model.faces.emplace_back();
        face.name = fmt::format("curve {}", &curve - body.curves.data() + 1);
        face.surface = Surface::extrusion(curve.spline, {0, 0, 0}, 0, 1);
        face.kind = SurfaceKind::curve;
        face.hidden = body.hidden;
      }
    }
  }
}

void removeCurveFaces(Model& model) {
  for (Face& face : model.faces) {
    if (face.kind == SurfaceKind::curve) face = {.removed = true};
  }
  for (Part& part : model.parts) std::erase_if(part.faces, [&](int face) { return model.faces[face].removed; });
  while (!model.faces.empty() && model.faces.back().removed) model.faces.pop_back();
}

bool hasCurveFaces(const Model& model) {
  return std::ranges::any_of(model.faces, [](const Face& face) { return face.kind == SurfaceKind::curve; });
}

}  // namespace trimlab

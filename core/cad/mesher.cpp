#include "core/cad/mesher.hpp"

#include "core/cad/helper.hpp"
#include "core/cad/messages.hpp"
#include "core/step/write.hpp"

namespace trimlab {
namespace {

/// A fine mesh of a large model takes long, and says nothing meanwhile.
constexpr double meshingPatience = 3600;

FaceMesh meshOfTriangles(const TriangleMesh& source) {
  FaceMesh mesh;
  for (const glm::ivec3& corners : source.triangles) {
    const int first = sizeOf(mesh.positions);
    for (int i = 0; i < 3; ++i) mesh.positions.push_back(source.points[corners[i]]);
    const glm::dvec3 normal = glm::cross(mesh.positions[first + 1] - mesh.positions[first],
                                         mesh.positions[first + 2] - mesh.positions[first]);
    mesh.normals.resize(first + 3, glm::length(normal) > 0 ? glm::normalize(normal) : glm::dvec3(0, 0, 1));
    mesh.triangles.emplace_back(first, first + 1, first + 2);
  }
  return mesh;
}

}  // namespace

OcctMesher::OcctMesher() = default;
OcctMesher::~OcctMesher() = default;

void OcctMesher::prepare(const Scene& scene) {
  if (helper_ && loaded_ == scene.loadRevision()) return;
  KeepFacesRequest request;
  if (scene.document().original) {
    request.original = *scene.document().original;
  } else if (StepOfFaces written = encodeFaces(scene, scene.loadedFaceCount()); !written.faces.empty()) {
    std::erase_if(written.faces, [&](const auto& face) { return !scene.isAsLoaded(face.first); });
    request = {{}, std::move(written.text), std::move(written.faces)};
  }
  auto helper = std::make_unique<OcctHelper>();
  LoadProgress unwatched;
  kept_ = unpack<std::vector<bool>>(
      helper->ask(pack(request) += static_cast<char>(Request::keepFaces), meshingPatience, unwatched));
  helper_ = std::move(helper);
  loaded_ = scene.loadRevision();
}

std::vector<FaceMesh> OcctMesher::mesh(const Scene& scene, const std::vector<int>& faces, double deflection) {
  prepare(scene);
  const auto needsMesher = [&](int face) { return scene.model().faces[face].kind < SurfaceKind::mesh; };
  MeshRequest request{.deflection = deflection};
  for (const int face : faces) {
    const int loaded = face % scene.loadedFaceCount();
    if (!needsMesher(face)) continue;
    request.kept.push_back(scene.isAsLoaded(face) && loaded < sizeOf(kept_) && kept_[loaded] ? loaded : -1);
    if (request.kept.back() < 0) request.made.push_back(scene.model().faces[face]);
  }
  LoadProgress unwatched;
  // After a failure, the next call starts another.
  std::unique_ptr<OcctHelper> helper = std::move(helper_);
  auto made = unpack<std::vector<FaceMesh>>(
      helper->ask(pack(request) += static_cast<char>(Request::mesh), meshingPatience, unwatched));
  helper_ = std::move(helper);
  std::vector<FaceMesh> meshes(faces.size());
  for (int i = 0, next = 0; i < sizeOf(faces); ++i) {
    const Rare<TriangleMesh>& own = scene.model().faces[faces[i]].mesh;
    if (needsMesher(faces[i])) meshes[i] = std::move(made[next++]);
    if (own) meshes[i] = meshOfTriangles(*own);
  }
  return meshes;
}

}  // namespace trimlab

// Measures of scenes and of the files that are exported from them.
#pragma once

#include <cstring>

#include "core/io/file.hpp"
#include "core/io/save.hpp"
#include "core/mesh/body_mesh.hpp"
#include "core/scene/measures.hpp"
#include "tests/support/files.hpp"

namespace trimlab {

inline Measures measuresOf(const Scene& scene) { return measureScene(scene, takeCensus(scene)); }

/// As a slicer reads it: joined by position.
inline BodyMesh weldedStl(const std::string& stl) {
  BodyMesh joined;
  std::map<std::array<float, 3>, int> known;
  for (std::size_t at = 84; at < stl.size(); at += 50) {
    MeshTriangle& triangle = joined.triangles.emplace_back();
    for (int i = 0; i < 3; ++i) {
      std::array<float, 3> point{};
      std::memcpy(point.data(), &stl[at + 12 + 12 * i], 12);
      triangle.vertices[i] = known.try_emplace(point, sizeOf(known)).first->second;
      if (known.size() > joined.positions.size()) joined.positions.emplace_back(point[0], point[1], point[2]);
    }
  }
  return joined;
}

inline BodyMesh exportedMesh(const Scene& scene, double deflection) {
  const TemporaryFolder folder;
  saveScene(scene, folder / "mesh.stl", deflection);
  return weldedStl(readFile(folder / "mesh.stl"));
}

inline double volumeOf(const BodyMesh& mesh) {
  double volume = 0;
  for (const MeshTriangle& t : mesh.triangles)
    volume +=
        glm::dot(mesh.positions[t.vertices.x], glm::cross(mesh.positions[t.vertices.y], mesh.positions[t.vertices.z])) /
        6;
  return volume;
}

inline double areaOf(const BodyMesh& mesh) {
  double area = 0;
  for (const MeshTriangle& t : mesh.triangles) {
    const glm::dvec3& first = mesh.positions[t.vertices.x];
    area += glm::length(glm::cross(mesh.positions[t.vertices.y] - first, mesh.positions[t.vertices.z] - first)) / 2;
  }
  return area;
}

/// The real STEP files of `occt-misc`, or else those in a folder, which has none if it is absent.
inline std::vector<std::string> realStepFiles(const std::filesystem::path& folder = {}) {
  if (folder.empty()) return {occtSample("step/screw.step"), occtSample("step/linkrods.step")};
  std::vector<std::string> paths;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    const std::string name = entry.path().filename();
    if ((name.find(".step") != std::string::npos || name.ends_with(".stp")) &&
        name.find("tessellated") == std::string::npos)
      paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace trimlab

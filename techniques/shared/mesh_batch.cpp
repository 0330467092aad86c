#include "techniques/shared/mesh_batch.hpp"

namespace trimlab {

void MeshBatch::assign(const Scene& scene, const std::function<const FaceMesh&(int)>& meshOf) {
  std::vector<LineVertex> vertices;
  std::vector<int> indices;
  std::vector<int> lineIndices;
  origin_ = scene.bounds().centre();
  triangleStarts_.assign(1, 0);
  lineStarts_.assign(1, 0);
  for (int placement = 0; placement < sizeOf(scene.placements()); ++placement) {
    const Instance& instance = scene.model().instances[scene.placements()[placement].instance];
    const FaceMesh& mesh = meshOf(placement);
    const glm::mat3 linear(instance.modelFromPart);
    const std::uint32_t colour = glm::packUnorm4x8(scene.shownColour(scene.placements()[placement]));
    const int first = sizeOf(vertices);
    for (int i = 0; i < sizeOf(mesh.positions); ++i) {
      vertices.push_back({transformPoint(instance.modelFromPart, mesh.positions[i]) - origin_,
                          glm::packSnorm4x8({glm::normalize(linear * mesh.normals[i]), 1}), colour, placement});
    }
    const int second = glm::determinant(linear) < 0 ? 2 : 1;
    for (const glm::ivec3& triangle : mesh.triangles) {
      for (const int corner : {0, second, 3 - second}) indices.push_back(first + triangle[corner]);
    }
    for (const glm::ivec2& edge : mesh.edges) lineIndices.insert(lineIndices.end(), {first + edge.x, first + edge.y});
    triangleStarts_.push_back(sizeOf(indices));
    lineStarts_.push_back(sizeOf(lineIndices));
  }
  for (int& start : lineStarts_) start += sizeOf(indices);
  indices.insert(indices.end(), lineIndices.begin(), lineIndices.end());
  vertices_.assign<LineVertex>(vertices);
  indices_.assign<int>(indices);
}

std::int64_t MeshBatch::drawRuns(GLenum mode, const std::vector<int>& starts, const std::vector<bool>& inView) {
  std::int64_t total = 0;
  runSizes_.clear();
  runOffsets_.clear();
  for (int placement = 0; placement < sizeOf(inView); ++placement) {
    if (!inView[placement]) continue;
    if (placement == 0 || !inView[placement - 1]) {
      runSizes_.push_back(0);
      runOffsets_.push_back(bufferOffset(starts[placement] * sizeof(int)));
    }
    runSizes_.back() += starts[placement + 1] - starts[placement];
    total += starts[placement + 1] - starts[placement];
  }
  glMultiDrawElements(mode, runSizes_.data(), GL_UNSIGNED_INT, runOffsets_.data(), sizeOf(runSizes_));
  return total;
}

void MeshBatch::draw(const Frame& frame, const std::vector<bool>& inView) {
  glm::mat4 eyeFromVertex(frame.view.rotation);
  eyeFromVertex[3] = glm::vec4(frame.view.toEye(origin_), 1);
  vertexArray_.bind(0, vertices_, sizeof(LineVertex), &indices_);
  useMeshProgram(programs_, frame, eyeFromVertex, false);
  frame.stats.triangles = drawRuns(GL_TRIANGLES, triangleStarts_, inView) / 3;

  lines_.draw(frame, eyeFromVertex, false, [&] { drawRuns(GL_LINES, lineStarts_, inView); });
}

}  // namespace trimlab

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
  vertexCount_ = sizeOf(vertices);
  if (usesOpenGl_) return indices_.assign<int>(indices);
  allIndices_ = std::move(indices);
  uploadedFor_.clear();
}

MeshBatch::Runs MeshBatch::runsOf(const std::vector<int>& starts, const std::vector<bool>& inView) {
  Runs runs;
  for (int placement = 0; placement < sizeOf(inView); ++placement) {
    if (!inView[placement]) continue;
    if (placement == 0 || !inView[placement - 1]) {
      runs.sizes.push_back(0);
      runs.offsets.push_back(bufferOffset(starts[placement] * sizeof(int)));
    }
    runs.sizes.back() += starts[placement + 1] - starts[placement];
  }
  return runs;
}

void MeshBatch::select(const View& view, const std::vector<bool>& inView) {
  eyeFromVertex_ = glm::mat4(view.rotation);
  eyeFromVertex_[3] = glm::vec4(view.toEye(origin_), 1);
  triangles_ = runsOf(triangleStarts_, inView);
  lines_ = runsOf(lineStarts_, inView);
  if (usesOpenGl_ || uploadedFor_ == inView) return;
  uploadSelected();
  uploadedFor_ = inView;
}

void MeshBatch::uploadSelected() {
  indices_.reserve(allIndices_.size() * sizeof(int));
  std::size_t written = 0;
  for (const Runs* runs : {&triangles_, &lines_}) {
    for (int run = 0; run < sizeOf(runs->sizes); ++run) {
      const std::size_t first = reinterpret_cast<std::uintptr_t>(runs->offsets[run]) / sizeof(int);
      indices_.write(written, allIndices_.data() + first, runs->sizes[run] * sizeof(int));
      written += runs->sizes[run] * sizeof(int);
    }
  }
}

KernelMesh MeshBatch::forKernels() const {
  const DeviceSpan<const glm::ivec3> triangles = indices_.forKernels<glm::ivec3>(triangles_.indexCount() / 3);
  return {.vertices = vertices_.forKernels<LineVertex>(vertexCount_),
          .triangles = triangles,
          .edges = {reinterpret_cast<const glm::ivec2*>(triangles.data + triangles.size),
                    static_cast<int>(lines_.indexCount() / 2)},
          .eyeFromVertex = eyeFromVertex_};
}

void MeshBatch::addFiguresTo(FrameStats& stats) const {
  stats.triangles += triangles_.indexCount() / 3;
  stats.gpuBytes += vertices_.bytes() + indices_.bytes();
}

void MeshBatch::draw(GLenum mode, const Runs& runs) const {
  vertexArray_.bind(vertices_.forOpenGl(), &indices_.forOpenGl());
  glMultiDrawElements(mode, runs.sizes.data(), GL_UNSIGNED_INT, runs.offsets.data(), sizeOf(runs.sizes));
}

void MeshBatch::drawComplete(const DrawStyle& style) {
  useMeshProgram(programsOf(rasteriser_), style, eyeFromVertex_);
  draw(GL_TRIANGLES, triangles_);
}

void MeshBatch::drawOwnEdges(const DrawStyle& style) {
  useLineProgram(programsOf(rasteriser_), style, eyeFromVertex_, LineKind::meshEdges);
  draw(GL_LINES, lines_);
}

}  // namespace trimlab

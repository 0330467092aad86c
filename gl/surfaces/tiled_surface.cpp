#include "gl/surfaces/tiled_surface.hpp"

#include "core/text.hpp"
#include "gl/registry.hpp"

namespace trimlab {

TiledSurface::TiledSurface(Device& device, const Frame& frame)
    : planner_(device.backend),
      trim_(findNamed(trimTechniques(), frame.settings.trim, "trim").make(device, frame)),
      lines_(device, frame) {}

std::array<GLuint, 2> TiledSurface::programsFor(Device& device, const Frame& frame,
                                                std::vector<std::string> stages) const {
  stages.emplace_back("surface.frag");
  return {device.programs.get({stages, frame.prelude(), std::string(shaderFile("trims/none.glsl")), {}}),
          device.programs.get({stages, frame.prelude(), trim_->glsl(), {}})};
}

void TiledSurface::prepare(const Frame& frame) {
  FrameStats& stats = frame.stats;
  planner_.update(frame.scene, frame.view, frame.settings.tolerancePixels, stats.clock);
  if (prepared_ != planner_.serial()) {
    update(frame);
    stats.clock.lap("evaluate");
    trim_->update(frame, planner_);
    stats.clock.lap("trim");
    prepared_ = planner_.serial();
  }
  stats.triangles = triangleCount();
  stats.trimBytes = trim_->bytes();
  stats.gpuBytes += planner_.workspace().capacityBytes() + planner_.deviceScene().bytes() + trim_->allocatedBytes() +
                    allocatedBytes();
}

void TiledSurface::draw(const Frame& frame) {
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, planner_.tiles().buffer().name());
  trim_->bind();
  if (planner_.completeTileCount() > 0) drawTiles(false);
  if (planner_.completeTileCount() < planner_.tileCount()) drawTiles(true);
  bindVertices(lineVertices_, planner_.lineVertices().buffer(), planner_.lines().buffer());
  lines_.draw(frame, glm::mat4(1), true,
              [&] { glDrawElements(GL_LINES, 2 * planner_.lineCount(), GL_UNSIGNED_INT, nullptr); });
}

}  // namespace trimlab

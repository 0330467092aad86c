#include "techniques/shared/tiled_surface.hpp"

#include "core/support/text.hpp"
#include "gl/registry.hpp"

namespace trimlab {

TiledSurface::TiledSurface(Device& device, const Frame& frame, std::vector<std::string> stages, PlanOptions options)
    : programs_(device.programs),
      stages_(std::move(stages)),
      planner_(device.backend, options),
      trim_(findNamed(registry().trims(), frame.settings.trim, "trim").make(device, frame)) {
  stages_.emplace_back("surface.frag");
}

void TiledSurface::drawClass(const Frame& frame, const std::string& technique, bool trimmed) {
  if (!hasClass(trimmed)) return;
  glUseProgram(programs_.get({stages_, frame.prelude(trimmed), technique, {}}));
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, planner_.tiles().buffer().name());
  drawTiles(trimmed);
}

void TiledSurface::prepare(const Frame& frame) {
  FrameStats& stats = frame.stats;
  planner_.update(
      frame.scene, frame.view,
      frame.planRequest(PlanProducts{.tileRecords = Use::drawing, .facings = frame.smoothsEdges, .facePoints = true} |
                        reads() | trim_->reads()),
      stats.clock);
  if (prepared_ == planner_.serial()) return;
  update(frame);
  stats.clock.lap("evaluate");
  trim_->update(frame, *this);
  stats.clock.lap("trim");
}

void TiledSurface::finishPreparing(const Frame& frame) {
  FrameStats& stats = frame.stats;
  if (prepared_ != planner_.serial()) {
    finishUpdate();
    stats.clock.lap("evaluate");
    trim_->finishUpdate();
    stats.clock.lap("trim");
    prepared_ = planner_.serial();
  }
  stats.triangles = triangleCount();
  stats.trimBytes = trim_->bytes();
  stats.gpuBytes += planner_.workspace().capacityBytes() + planner_.deviceScene().bytes() + trim_->allocatedBytes() +
                    allocatedBytes();
}

void TiledSurface::draw(const Frame& frame) {
  trim_->bind();
  drawClass(frame, std::string(shaderFile("untrimmed.glsl")), false);
  drawClass(frame, trim_->glsl(), true);
}

}  // namespace trimlab

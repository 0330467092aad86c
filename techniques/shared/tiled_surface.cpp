#include "techniques/shared/tiled_surface.hpp"

namespace trimlab {

TiledSurface::TiledSurface(const Device& device, std::vector<std::string> stages, const PlanNeeds& needs)
    : rasteriser_(device.rasteriser), stages_(std::move(stages)), needs_(needs) {
  stages_.emplace_back("surface.frag");
  needs_.products = needs.products | PlanProducts{.tileRecords = Use::drawing, .facePoints = true};
}

void TiledSurface::draw(const DrawStyle& style, const ShaderText& test, bool trimmed) {
  if (!hasTiles(trimmed)) return;
  glUseProgram(programsOf(rasteriser_).get({stages_, style.prelude(trimmed), test, {}}));
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, plan().tiles().buffer().name());
  drawTiles(trimmed);
}

}  // namespace trimlab

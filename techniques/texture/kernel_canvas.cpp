#include "techniques/texture/kernel_canvas.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace trimlab::techniques::texture {

namespace {

/// What `curves.vert` makes of a vertex.
glm::vec3 evaluated(const CurveFans& fans, const CurveVertex& vertex) {
  glm::vec3 sum(fans.points[vertex.firstPoint]);
  float factor = 1;
  for (int i = 1; i <= vertex.degree; ++i) {
    factor *= vertex.t * static_cast<float>(vertex.degree - i + 1) / static_cast<float>(i);
    sum = sum * (1 - vertex.t) + factor * glm::vec3(fans.points[vertex.firstPoint + i]);
  }
  return {glm::vec2(sum) / sum.z, fans.points[vertex.firstPoint].w};
}

FanVertices trianglesOf(const CurveFans& fans) {
  FanVertices vertices;
  for (int fan = 0; fan < sizeOf(fans.firsts); ++fan) {
    for (int last = 2; last < fans.counts[fan]; ++last) {
      for (const int corner : {0, last - 1, last})
        vertices.push_back(evaluated(fans, fans.vertices[fans.firsts[fan] + corner]));
    }
  }
  return vertices;
}

}  // namespace

void KernelCanvas::resize(int side) {
  if (side > mostSide())
    throw Error(fmt::format("the trim textures need an atlas of more than {} texels a side", mostSide()));
  side_ = 0;
  words_.reset();
  words_ = work_.processor().allocate(sizeof(std::uint32_t) * side * side);
  side_ = side;
}

void KernelCanvas::draw(const FanVertices& cleared, const FanVertices& toggled, const CurveFans& curves) {
  drawTriangles(cleared, true);
  drawTriangles(toggled, false);
  drawTriangles(trianglesOf(curves), false);
}

void KernelCanvas::drawTriangles(const FanVertices& vertices, bool clears) {
  const int rowsInPart = 2 * work_.processor().spanLength();
  std::vector<TriangleRows> parts;
  for (int first = 0; first < sizeOf(vertices); first += 3) {
    std::array<glm::ivec2, 3> corners;
    for (int corner = 0; corner < 3; ++corner)
      corners[corner] = glm::floor(glm::vec2(vertices[first + corner]) * static_cast<float>(raster::subpixels) + 0.5F);
    if (raster::areaOf(corners) == 0) continue;
    if (raster::areaOf(corners) < 0) std::swap(corners[1], corners[2]);
    const PixelRange texels =
        raster::overlapOf(raster::pixelsUnder(corners, 0), {glm::ivec2(0), glm::ivec2(side_ - 1)});
    for (int y = texels.first.y; y <= texels.last.y; y += rowsInPart) {
      parts.push_back({corners,
                       static_cast<int>(vertices[first].z),
                       {{texels.first.x, y}, {texels.last.x, std::min(y + rowsInPart - 1, texels.last.y)}}});
    }
  }
  if (parts.empty()) return;
  partCount_.fix(sizeOf(parts));
  work_.run([&] {
    work_.processor().upload(parts_.span().data, parts.data(), parts_.usedBytes());
    work_.launch("toggle triangles", partCount_, ToggleTriangles{parts_.span(), bits(), clears});
  });
}

}  // namespace trimlab::techniques::texture

#include "cuda/edge_pixels.hpp"

namespace trimlab {

void EdgePixels::find(const Planner& plan, const Silhouettes* silhouettes, bool dark) {
  const PictureLines lines{
      plan.plannedView(),        dark ? glsl::darkHalfWidth : 0,
      plan.deviceLineVertices(), plan.deviceLines(),
      plan.lineCount(),          silhouettes != nullptr ? silhouettes->vertices() : DeviceSpan<const LineVertex>()};
  lineCount_.fix(plan.lineCount() + (silhouettes != nullptr ? silhouettes->lineCount() : 0));
  work_.run([&] {
    work_.launch("count edge pixels", lineCount_, CountEdgePixels{lines, offsets_.span()});
    work_.prefixSum(offsets_.span(), lineCount_, pixelCount_);
    work_.launch("write edge pixels", lineCount_, WriteEdgePixels{lines, offsets_.span(), pixels_.span()});
  });
}

}  // namespace trimlab

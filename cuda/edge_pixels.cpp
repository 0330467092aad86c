#include "cuda/edge_pixels.hpp"

namespace trimlab {

void EdgePixels::find(const Planner& plan, DeviceSpan<const float> facings, float halfWidth) {
  const double lines = source_.prepare(plan, facings);
  const double columns = 6 * lines + 12 * glm::length(glm::dvec2(plan.plannedView().size));
  partCount_.expect(lines + columns / partLength());
  pixelCount_.expect(2.5 * columns);
  work_.run([&] { listPixels(source_.launch(plan, facings, halfWidth)); }, {&plan.lineVertices(), &plan.lines()});
}

void EdgePixels::listPixels(const PictureLines& source) {
  work_.sum("project lines", lineCount_, ProjectLines{source, partLength(), lines_.span()}, firstParts_.span(),
            partCount_.slot());
  const LineParts parts{lines_.span(), lineCount_.extent(), firstParts_.span(), partLength()};
  work_.sum("count edge pixels", partCount_, CountEdgePixels{parts}, firstPixels_.span(), pixelCount_.slot());
  work_.launch("write edge pixels", partCount_, WriteEdgePixels{parts, firstPixels_.span(), pixels_.span()});
}

}  // namespace trimlab

#include "experiments/accuracy/accuracy.hpp"

#include "experiments/accuracy/pixel_errors.hpp"

namespace trimlab {

double Accuracy::errorExceededBy(double share) const {
  std::vector<float> sorted = errors;
  const auto rank = sorted.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(modelPixels));
  std::nth_element(sorted.begin(), rank, sorted.end(), std::greater());
  return *rank;
}

Accuracy judgePixels(const Picture& bare, const Picture& lined, const Truth& truth, double tolerancePixels) {
  constexpr float lineWidth = 1;
  const auto isOnLine = [&](std::size_t i) {
    return lined.faces[i] != bare.faces[i] || lined.depths[i] != bare.depths[i];
  };
  const std::vector<float> ofLines = errorsInPixels(lined, truth, {isOnLine, lineWidth});
  Accuracy accuracy{errorsInPixels(bare, truth)};
  accuracy.verdicts.reserve(bare.pixelCount());
  for (int y = 0; y < bare.size.y; ++y) {
    for (int x = 0; x < bare.size.x; ++x) {
      const std::size_t index = bare.indexOf(x, y);
      float& error = accuracy.errors[index];
      if (isOnLine(index)) error = std::max(ofLines[index] - lineWidth, error > tolerancePixels ? 0 : error);
      const int trueFace = truth.at({x, y}).placement;
      const PixelVerdict ifWithin = bare.faces[index] == trueFace ? PixelVerdict::same : PixelVerdict::shifted;
      accuracy.verdicts.push_back(error > tolerancePixels ? PixelVerdict::wrong : ifWithin);
      accuracy.modelPixels += trueFace == RayHit::miss ? 0 : 1;
    }
  }
  return accuracy;
}

Accuracy judgeDrawing(Renderer& renderer, Settings settings, const Truth& truth) {
  settings.size = truth.size();
  settings.edges = false;
  const auto draw = [&] {
    renderer.draw(truth.scene(), truth.camera(), settings, {.depths = true, .faces = true});
    return renderer.picture();
  };
  const Picture lined = draw();
  const bool hasLines = std::exchange(settings.boundary, false);
  return judgePixels(hasLines ? draw() : lined, lined, truth, settings.tolerancePixels);
}

}  // namespace trimlab

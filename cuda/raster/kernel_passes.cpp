#include "cuda/raster/kernel_passes.hpp"

namespace trimlab::raster {
namespace {

using AaKind = AntiAliasing::Kind;

Show showNamed(std::string_view name) {
  if (name == "wireframe") return Show::wireframe;
  if (name == "normals") return Show::normals;
  return name == "cost" ? Show::cost : Show::shaded;
}

/// The usual rotated grid of four samples.
std::vector<BlockStyle> multisampled(BlockStyle style, bool testsOnlyCentres) {
  std::vector<BlockStyle> styles;
  for (const glm::ivec2& eighths : {glm::ivec2(-1, -3), glm::ivec2(3, -1), glm::ivec2(-3, 1), glm::ivec2(1, 3)}) {
    style.sampleShift = eighths * (subpixels / 8);
    style.testShift = testsOnlyCentres ? glm::ivec2(0) : style.sampleShift;
    styles.push_back(style);
  }
  return styles;
}

KernelPasses::Filter filterFor(const AntiAliasing& aa, bool closesGaps) {
  using Filter = KernelPasses::Filter;
  if (aa.kind == AaKind::msaa) return closesGaps && !aa.drawsGapLines ? Filter::averageWithoutCracks : Filter::average;
  return aa.kind == AaKind::fxaa ? Filter::fxaa : Filter::none;
}

}  // namespace

KernelPasses kernelPassesFor(const PictureRequest& request, bool isCrowded) {
  const AntiAliasing& aa = request.aa;
  const bool isMultisampled = aa.kind == AaKind::msaa;
  const bool smoothsInABuffer = aa.kind == AaKind::samples || aa.kind == AaKind::coverage;
  const bool closesGaps = request.boundary && request.hasPlan;
  // Lines of whole pixels would undo the smoothing, so there cracks are filled in resolving.
  const bool isSmooth = smoothsInABuffer || (isMultisampled && !aa.drawsGapLines);
  const BlockStyle style{.sampling = samplingFor(aa, isCrowded),
                         .samplesAcross = aa.samplesAcross,
                         .transparent = request.transparent,
                         .drawsGapLines = closesGaps && !isSmooth,
                         .drawsDarkLines = request.edges && !smoothsInABuffer,
                         .show = showNamed(request.show),
                         .fragmentWork = request.fragmentWork};

  KernelPasses passes;
  passes.samples = isMultisampled ? multisampled(style, aa.testsOnlyCentres) : std::vector{style};
  const bool covers = aa.kind == AaKind::coverage && !aa.takesEdgesFromSearch;
  if (smoothsInABuffer && (covers || request.edges || request.boundary))
    passes.edges = EdgeStyle{covers, request.edges, request.boundary, request.darkHalfWidth()};
  passes.usesABuffer = request.transparent || smoothsInABuffer;
  passes.filter = filterFor(aa, closesGaps);

  const bool samplesCentres = style.sampling == TrimSampling::centre && !isMultisampled;
  const bool wantsLayers = request.layers != Layers{};
  const bool layersHaveLines = closesGaps && !request.layers.omitsGapLines;
  if (wantsLayers && (!samplesCentres || request.transparent || (style.drawsGapLines && !layersHaveLines)))
    passes.layers = BlockStyle{.drawsGapLines = layersHaveLines};
  passes.closesGapsInLayers = wantsLayers && !passes.layers && layersHaveLines && !style.drawsGapLines;
  passes.layersOfFirst = passes.usesABuffer ? Layers{true, true} : request.layers;

  passes.needs = {.trimShare = trimShareFor(aa, style.sampling), .samplesCentres = samplesCentres};
  if (passes.drawsLines() || passes.edges) passes.needs.products.boundaryLines = Use::kernels;
  passes.needs.products.facings = covers;
  passes.needs.products.smallForms =
      samplesCentres && !request.transparent && request.show == "shaded" && style.fragmentWork == 0;
  return passes;
}

}  // namespace trimlab::raster

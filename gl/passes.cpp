#include "gl/passes.hpp"

namespace trimlab {
namespace {

using AaKind = AntiAliasing::Kind;

class PassChooser {
 public:
  PassChooser(const PictureRequest& request, bool isCrowded) : request_(request), aa_(request.aa.kind) {
    list_.layers = {request.layers.depths, request.layers.faces || usesABuffer()};
    style_ = {.sampling = samplingFor(request.aa, isCrowded),
              .samplesAcross = request.aa.samplesAcross,
              .transparent = request.transparent,
              .writesFaces = list_.layers.faces && aa_ != AaKind::msaa,
              .show = request.show,
              .fragmentWork = request.fragmentWork,
              .paint = request.looks.paint,
              .hasCaps = request.hasCaps(),
              .hasTies = request.hasSetbacks()};
    style_.keepsCentreDepths =
        wantsLayers() && testsCentres() && (request.transparent || request.aa.takesEdgesFromSearch);
    list_.needs.trimShare = trimShareFor(request.aa, style_.sampling);
    list_.needs.samplesCentres = style_.sampling == TrimSampling::centre && aa_ != AaKind::msaa;
  }

  PassList choose() && {
    addVisibility();
    addResolving();
    if (wantsLayers() && (usesABuffer() || aa_ == AaKind::msaa || hasUnwantedLines())) addLayers();
    return std::move(list_);
  }

 private:
  bool smoothsInABuffer() const { return aa_ == AaKind::samples || aa_ == AaKind::coverage; }
  bool usesABuffer() const { return request_.transparent || smoothsInABuffer(); }
  bool closesGaps() const { return request_.boundary && request_.hasPlan; }
  /// Lines of whole pixels would undo the smoothing, so there cracks are filled in resolving.
  bool isSmooth() const { return smoothsInABuffer() || (aa_ == AaKind::msaa && !request_.aa.drawsGapLines); }
  /// The colours are drawn with lines that the layers are not to have.
  bool hasUnwantedLines() const {
    return request_.show == "wireframe" || (closesGaps() && !isSmooth() && request_.layers.omitsGapLines);
  }
  bool wantsLayers() const { return request_.layers != Layers{}; }
  bool testsCentres() const {
    return aa_ != AaKind::msaa && (style_.sampling == TrimSampling::centre || style_.sampling == TrimSampling::search);
  }

  void add(const Pass& pass, const PlanProducts& reads = {}) {
    list_.passes.push_back(pass);
    list_.needs.products = list_.needs.products | reads;
  }
  void addLines(const Pass& pass) { add(pass, {.boundaryLines = Use::drawing}); }

  void addVisibility() {
    add(aa_ == AaKind::msaa ? Pass(pass::ClearSamples{}) : Pass(pass::Clear{}));
    if (usesABuffer()) add(pass::OpenABuffer{});
    add(pass::Surfaces{style_, request_.boundary});
    // Dark edges cover the same pixels as gap lines, and alone will do for colours.
    const bool writesLayers = list_.layers != Layers{} && aa_ != AaKind::msaa;
    if (closesGaps() && !isSmooth() && (!request_.edges || writesLayers)) addLines(pass::GapLines{style_});
    if (request_.show == "wireframe") add(pass::Wires{style_});
    if (request_.edges && !smoothsInABuffer()) addLines(pass::DarkEdges{style_});
    if (usesABuffer()) add(pass::AwaitFragments{});
  }

  void addResolving() {
    const bool covers = aa_ == AaKind::coverage && !request_.aa.takesEdgesFromSearch;
    if (smoothsInABuffer() && (covers || request_.edges || request_.boundary)) {
      add(pass::EdgeFragments{covers, request_.edges, request_.boundary, style_.sampling == TrimSampling::crowded,
                              request_.darkHalfWidth(), style_.hasTies},
          {.boundaryLines = Use::kernels, .facings = covers});
    }
    if (usesABuffer()) add(pass::Composite{style_.keepsCentreDepths});
    if (aa_ == AaKind::msaa) add(pass::AverageSamples{closesGaps() && !request_.aa.drawsGapLines});
    if (aa_ == AaKind::fxaa) add(pass::Fxaa{});
  }

  void addLayers() {
    const DrawStyle layersOnly{
        .writesColours = false, .writesFaces = list_.layers.faces, .show = request_.show, .hasTies = style_.hasTies};
    if (style_.keepsCentreDepths) add(pass::LayersFromABuffer{});
    // If no sample of the colours lies at a pixel's centre, the layers need a visibility pass of their own.
    if (!testsCentres() || hasUnwantedLines()) {
      add(pass::ClearLayers{});
      add(pass::Surfaces{layersOnly, request_.boundary});
    }
    if (closesGaps() && !request_.layers.omitsGapLines) addLines(pass::GapLines{layersOnly});
  }

  const PictureRequest& request_;
  AaKind aa_;
  DrawStyle style_;
  PassList list_;
};

}  // namespace

PassList passesFor(const PictureRequest& request, bool isCrowded) { return PassChooser(request, isCrowded).choose(); }

}  // namespace trimlab

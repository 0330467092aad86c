#include "gl/painter.hpp"

#include "core/support/text.hpp"
#include "gl/registry.hpp"

namespace trimlab {
namespace {

using glm::mat4;
using glm::vec2;
using glm::vec4;
#include "shaders/frame_record.inc"
static_assert(sizeof(FrameRecord) == 144);

using AaKind = AaMode::Kind;

glm::vec4 backgroundOf(const Settings& settings) { return glm::vec4(settings.background == "white" ? 1 : 0); }

/// Turns off the writing of one attachment for a scope.
class MaskedAttachment {
 public:
  explicit MaskedAttachment(int attachment) : attachment_(attachment) {
    glColorMaski(attachment, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  }
  ~MaskedAttachment() { glColorMaski(attachment_, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE); }
  MaskedAttachment(const MaskedAttachment&) = delete;
  MaskedAttachment& operator=(const MaskedAttachment&) = delete;

 private:
  int attachment_;
};

/// Anti-aliasing shows errors that are below the tolerance, and most of all the area of small holes.
double trimShareFor(const Pass& pass, const AaMode& aa) {
  if (pass.test == Pass::Test::crowded) return 1.0 / 32;
  if (aa.kind == AaKind::samples) return 1.0 / aa.samplesAcross;
  return aa.kind == AaKind::msaa || aa.kind == AaKind::coverage ? 0.5 : 1;
}

}  // namespace

void Painter::paint(Frame frame, std::unique_ptr<RenderTarget>& target) {
  const Settings& settings = frame.settings;
  const Layers wanted = frame.layers;
  const bool transparent = (frame.scene.hasTransparency() || settings.opacity < 1) && settings.show != "wireframe";
  const AaMode& aa = aaModeFor(settings, surface_->planner() != nullptr, transparent);
  const bool lists = transparent || aa.kind == AaKind::samples || aa.kind == AaKind::coverage;
  const Pass pass = passFor(frame, aa, transparent);
  frame.layers.faces = wanted.faces || lists;
  if (!target || target->size() != settings.size || target->layers() != frame.layers) {
    target.reset();
    target = std::make_unique<RenderTarget>(settings.size, frame.layers);
  }
  frame.trimShare = trimShareFor(pass, aa);
  frame.samplesCentres = pass.test == Pass::Test::centre;
  frame.smoothsEdges = aa.kind == AaKind::coverage && pass.test != Pass::Test::search;
  frame.stats.aa = aa.name;
  frame.stats.gpuBytes = target->bytes();
  setUniforms(frame);
  frame.stats.clock.lap("setup");

  surface_->prepare(frame);
  frame.pass = pass;
  if (lists && !pass.gapLines && surface_->planner() != nullptr)
    edges_.prepare(frame, *surface_->planner(), surface_->facings());
  if (lists) frame.stats.clock.lap("edge pixels");
  surface_->finishPreparing(frame);

  // Whether the lists had room is known only when the picture is finished.
  do {
    if (lists) {
      drawWithLists(frame, *target);
    } else if (aa.kind == AaKind::msaa) {
      drawMultisampled(frame, *target);
    } else {
      drawPlain(frame, *target);
    }
    if (aa.kind == AaKind::fxaa) applyFxaa(frame, *target);
    if (wanted != Layers{} && (lists || aa.kind == AaKind::msaa)) restoreLayers(frame, *target);
    glFinish();
  } while (lists && lists_->growIfFull());
  if (lists) frame.stats.gpuBytes += lists_->bytes() + edges_.bytes();
}

Pass Painter::passFor(const Frame& frame, const AaMode& aa, bool transparent) {
  Pass pass{.samplesAcross = aa.samplesAcross, .transparent = transparent};
  if (aa.kind == AaKind::none || aa.kind == AaKind::fxaa) return pass;
  // Lines of whole pixels would undo the smoothing. Cracks are filled afterwards.
  pass.gapLines = false;
  pass.darkLines = aa.kind == AaKind::msaa;
  if (aa.kind == AaKind::msaa) pass.test = Pass::Test::hardwareSamples;
  if (aa.kind == AaKind::samples) pass.test = Pass::Test::grid;
  if (aa.kind != AaKind::coverage || trimsItself(frame.settings)) return pass;
  if (frame.settings.coverage == "search" && findNamed(registry().trims(), frame.settings.trim, "trim").findsEdges) {
    pass.test = Pass::Test::search;
  } else if (crowding_.update(frame.scene, frame.view)) {
    pass.test = Pass::Test::crowded;
  }
  return pass;
}

void Painter::setUniforms(const Frame& frame, bool wires, const std::array<glm::vec2, 4>& samples) {
  FrameRecord record{};
  record.projection = frame.view.projection();
  record.section = frame.view.section();
  record.samplesX = {samples[0].x, samples[1].x, samples[2].x, samples[3].x};
  record.samplesY = {samples[0].y, samples[1].y, samples[2].y, samples[3].y};
  record.size = frame.view.size;
  record.focalPixels = static_cast<float>(frame.view.focalPixels);
  record.tolerancePixels = static_cast<float>(frame.settings.tolerancePixels);
  record.perspective = frame.view.orthographic ? 0 : 1;
  record.wirePass = wires ? 1 : 0;
  record.opacity = static_cast<float>(frame.settings.opacity);
  record.nearDepth = static_cast<float>(frame.view.nearDepth);
  uniforms_.assign<FrameRecord>({&record, 1});
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniforms_.name());
}

void Painter::drawSurfaces(const Frame& frame) {
  surface_->draw(frame);
  if (const Planner* plan = surface_->planner()) lines_.draw(frame, *plan);
}

void Painter::drawPlain(const Frame& frame, const RenderTarget& target) {
  const bool wires = frame.settings.show == "wireframe";
  const GlSwitch pushedBack(GL_POLYGON_OFFSET_FILL, wires);
  glPolygonOffset(-1, -4);
  target.begin(backgroundOf(frame.settings));
  drawSurfaces(frame);
  if (!wires) return;
  setUniforms(frame, true);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  drawSurfaces(frame);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void Painter::drawWithLists(const Frame& frame, const RenderTarget& target) {
  const Planner* plan = frame.pass.gapLines ? nullptr : surface_->planner();
  if (!lists_ || lists_->size() != target.size()) lists_ = std::make_unique<FragmentLists>(programs_, target.size());
  if (frame.pass.test == Pass::Test::crowded) crowding_.bind();
  target.begin(backgroundOf(frame.settings));
  lists_->bind(plan != nullptr ? edges_.count() : 0);
  drawSurfaces(frame);
  FragmentLists::awaitFragments();
  frame.stats.clock.lap("draw");
  FragmentLists::bindGBuffer(target);
  if (plan != nullptr) edges_.add(frame);
  frame.stats.clock.lap("edges");
  lists_->composite(target);
  frame.stats.clock.lap("resolve");
}

void Painter::drawMultisampled(Frame frame, const RenderTarget& target) {
  if (!multisampled_ || multisampled_->size() != target.size())
    multisampled_ = std::make_unique<MultisampleTarget>(target.size());
  frame.layers = {};
  target.bind();
  setUniforms(frame, false, multisampled_->begin(backgroundOf(frame.settings)));
  drawSurfaces(frame);
  const bool fillsCracks = frame.settings.boundary && surface_->planner() != nullptr;
  multisampled_->withImages([&] { filterInto(target, "aa/multisample.frag", fillsCracks ? "#define CRACKS\n" : ""); });
  frame.stats.gpuBytes += multisampled_->bytes();
}

void Painter::applyFxaa(const Frame& frame, const RenderTarget& target) {
  const glm::ivec2 size = target.size();
  if (std::exchange(unfilteredSize_, size) != size) unfiltered_ = makeImage(GL_RGBA8, size);
  glCopyImageSubData(target.colourTexture(), GL_TEXTURE_2D, 0, 0, 0, 0, unfiltered_, GL_TEXTURE_2D, 0, 0, 0, 0, size.x,
                     size.y, 1);
  glBindTextureUnit(0, unfiltered_);
  filterInto(target, "aa/fxaa.frag");
  frame.stats.gpuBytes += std::size_t{4} * size.x * size.y;
}

void Painter::filterInto(const RenderTarget& target, const std::string& shader, const std::string& prelude) {
  target.bind();
  const GlSwitch everywhere(GL_DEPTH_TEST, false);
  const MaskedAttachment faces(1);
  glUseProgram(programs_.get({.files = {"screen.vert", shader}, .prelude = prelude}));
  screen_.draw();
}

void Painter::restoreLayers(Frame frame, const RenderTarget& target) {
  const bool lacksSurfaces = frame.pass.transparent || frame.pass.test != Pass::Test::centre;
  frame.pass = {.darkLines = false};
  target.bind();
  const MaskedAttachment colours(0);
  if (lacksSurfaces) target.clearLayers();
  lacksSurfaces ? drawSurfaces(frame) : lines_.draw(frame, *surface_->planner());
}

}  // namespace trimlab

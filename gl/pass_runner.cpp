#include "gl/pass_runner.hpp"

namespace trimlab {
namespace {

/// Turns off the writing of one attachment for a scope, if `masked`.
class MaskedAttachment {
 public:
  explicit MaskedAttachment(int attachment, bool masked = true) : attachment_(attachment) {
    allow(masked ? GL_FALSE : GL_TRUE);
  }
  ~MaskedAttachment() { allow(GL_TRUE); }
  MaskedAttachment(const MaskedAttachment&) = delete;
  MaskedAttachment& operator=(const MaskedAttachment&) = delete;

 private:
  void allow(GLboolean writing) const { glColorMaski(attachment_, writing, writing, writing, writing); }

  int attachment_;
};

constexpr int colourAttachment = 0, faceAttachment = 1;

/// The step of a frame that a pass is timed as.
std::string_view stageOf(const Pass& pass) {
  if (std::holds_alternative<pass::EdgeFragments>(pass)) return "edges";
  return std::holds_alternative<pass::Composite>(pass) ? "resolve" : "draw";
}

void drawTriangles(const Geometry& geometry, const DrawStyle& style) {
  geometry.glSurfaces->drawComplete(style);
  if (geometry.glTrimTest == nullptr) return;
  geometry.glTrimTest->bind();
  geometry.glSurfaces->drawTrimmed(style, geometry.glTrimTest->glsl());
}

}  // namespace

void PassRunner::prepare(const PassList& list, const Geometry& geometry, StageClock& clock) {
  edgeNodes_ = 0;
  const auto* edges = list.find<pass::EdgeFragments>();
  if (edges == nullptr) return;
  edges_.prepare(*edges, geometry);
  edgeNodes_ = edges_.count();
  clock.lap("edge pixels");
}

void PassRunner::run(const PassList& list, const Job& job, StageClock& clock) {
  const GlSwitch section(GL_CLIP_DISTANCE0, job.request.view.isCut());
  // Faces stand back from the wires that lie on them.
  const GlSwitch pushedBack(GL_POLYGON_OFFSET_FILL, list.find<pass::Wires>() != nullptr);
  glPolygonOffset(-1, -4);
  // Whether the A-buffer had room is known only when the picture is finished.
  do {
    for (const Pass& pass : list.passes) {
      std::visit([&](const auto& known) { run(known, job); }, pass);
      clock.lap(stageOf(pass));
    }
    glFinish();
  } while (list.find<pass::OpenABuffer>() != nullptr && aBuffer_->growIfFull());
}

std::size_t PassRunner::bytes(const PassList& list) const {
  std::size_t total = 0;
  if (list.find<pass::OpenABuffer>() != nullptr) total += aBuffer_->bytes();
  if (list.find<pass::EdgeFragments>() != nullptr) total += edges_.bytes();
  if (list.find<pass::ClearSamples>() != nullptr) total += multisampled_->bytes();
  if (list.find<pass::Fxaa>() != nullptr) total += std::size_t{4} * unfilteredSize_.x * unfilteredSize_.y;
  return total;
}

void PassRunner::run(const pass::Clear& /*pass*/, const Job& job) { job.target.begin(job.request.background); }

void PassRunner::run(const pass::ClearSamples& /*pass*/, const Job& job) {
  if (!multisampled_ || multisampled_->size() != job.target.size())
    multisampled_ = std::make_unique<MultisampleTarget>(job.target.size());
  job.target.bind();
  job.uniforms.setSamples(multisampled_->begin(job.request.background));
}

void PassRunner::run(const pass::OpenABuffer& /*pass*/, const Job& job) {
  if (!aBuffer_ || aBuffer_->size() != job.target.size())
    aBuffer_ = std::make_unique<ABuffer>(programs_, job.target.size());
  aBuffer_->bind(edgeNodes_);
}

void PassRunner::run(const pass::Surfaces& pass, const Job& job) {
  const MaskedAttachment colours(colourAttachment, !pass.style.writesColours);
  drawTriangles(job.geometry, pass.style);
  // Mesa sets primitives up on this thread, and its others draw nothing before a flush. This lets them draw the
  // triangles while the lines are set up.
  if (isSoftware_) glFlush();
  if (job.geometry.plan == nullptr || job.geometry.plan->culler().pointCount() == 0) return;
  const Culler& culler = job.geometry.plan->culler();
  useFacePointProgram(programs_, pass.style, pass.drawsEveryPoint);
  lineVertices_.bind(culler.facePoints().buffer());
  glDrawArrays(GL_POINTS, 0, culler.pointCount());
}

void PassRunner::run(const pass::Wires& pass, const Job& job) {
  job.uniforms.setWires();
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  drawTriangles(job.geometry, pass.style);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void PassRunner::run(const pass::GapLines& pass, const Job& job) {
  const MaskedAttachment colours(colourAttachment, !pass.style.writesColours);
  drawBoundary(*job.geometry.plan, pass.style, false);
}

void PassRunner::run(const pass::DarkEdges& pass, const Job& job) {
  // They are pulled towards the eye, so their depth is not the surface's.
  const MaskedAttachment faces(faceAttachment);
  glDepthMask(GL_FALSE);
  if (job.geometry.plan != nullptr) {
    drawBoundary(*job.geometry.plan, pass.style, true);
  } else {
    job.geometry.glSurfaces->drawOwnEdges(pass.style);
  }
  glDepthMask(GL_TRUE);
}

void PassRunner::run(const pass::AwaitFragments& /*pass*/, const Job& /*job*/) { ABuffer::awaitFragments(); }

void PassRunner::run(const pass::EdgeFragments& pass, const Job& job) {
  ABuffer::bindGBuffer(job.target);
  edges_.add(pass);
}

void PassRunner::run(const pass::Composite& pass, const Job& job) {
  if (pass.keepsLists) aBuffer_->keepLists();
  aBuffer_->composite(job.target);
}

void PassRunner::run(const pass::AverageSamples& pass, const Job& job) {
  multisampled_->withImages([&] {
    filterInto(job.target, "aa/multisample.frag",
               pass.fillsCracks ? "#define CRACKS true\n" : "#define CRACKS false\n");
  });
}

void PassRunner::run(const pass::Fxaa& /*pass*/, const Job& job) {
  const glm::ivec2 size = job.target.size();
  if (std::exchange(unfilteredSize_, size) != size) unfiltered_ = makeImage(GL_RGBA8, size);
  copyImage(job.target.colourTexture(), unfiltered_, size);
  glBindTextureUnit(0, unfiltered_);
  filterInto(job.target, "aa/fxaa.frag");
}

void PassRunner::run(const pass::LayersFromABuffer& /*pass*/, const Job& job) {
  job.target.bind();
  const MaskedAttachment colours(colourAttachment);
  aBuffer_->bindKeptLists();
  glUseProgram(programs_.get({.files = {"screen.vert", "aa/nearest.frag"}}));
  screen_.draw();
}

void PassRunner::run(const pass::ClearLayers& /*pass*/, const Job& job) {
  job.target.bind();
  job.target.clearLayers();
  // The layers have no wires to stand back from.
  glDisable(GL_POLYGON_OFFSET_FILL);
}

void PassRunner::drawBoundary(const Planner& plan, const DrawStyle& style, bool dark) const {
  useLineProgram(programs_, style, glm::mat4(1), dark ? LineKind::planEdges : LineKind::gaps);
  lineVertices_.bind(plan.lineVertices().buffer(), &plan.lines().buffer());
  glDrawElements(GL_LINES, 2 * plan.lineCount(), GL_UNSIGNED_INT, nullptr);
}

void PassRunner::filterInto(const RenderTarget& target, const std::string& shader, const std::string& prelude) const {
  target.bind();
  const GlSwitch everywhere(GL_DEPTH_TEST, false);
  const MaskedAttachment faces(faceAttachment);
  glUseProgram(programs_.get({.files = {"screen.vert", shader}, .prelude = prelude}));
  screen_.draw();
}

}  // namespace trimlab

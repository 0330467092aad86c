#include "techniques/table/ballot.hpp"

namespace trimlab::techniques::table {

std::vector<int> carryVotesOver(std::span<const Band> before, std::span<const int> votes, std::span<const Band> now,
                                double margin) {
  std::vector<int> carried;
  for (const Band& band : now) {
    // Bands are sorted by their placement, their axis and their place.
    const auto isEarlier = [&](int old) {
      return std::tie(before[old].placement, before[old].axis, before[old].to) <=
             std::tie(band.placement, band.axis, band.from);
    };
    double share = 0, reached = band.from;
    for (int old = partitionPoint(0, sizeOf(before), isEarlier); old < sizeOf(before) && reached < band.to; ++old) {
      if (before[old].placement != band.placement || before[old].axis != band.axis || before[old].from > reached) break;
      if (before[old].width() == 0) continue;
      share = std::max(share, votes[old] > 0 ? margin * votes[old] / before[old].pixels() : 1);
      reached = before[old].to;
    }
    carried.push_back(stepsFor(band.pixels() * (reached < band.to ? 1 : std::min(share, 1.0)), countCeiling));
  }
  return carried;
}

std::vector<int> Ballot::votesFor(const Frame& frame, SurfaceTechnique& surface) {
  if (isAlwaysFresh_) return holdExtraPass(frame, surface);
  std::vector<Band> bands = frame.plan->readBands();
  constexpr double leastJump = 0.1;
  const double change = changeUpTo(frame);
  std::vector<int> votes =
      change < leastJump ? carryVotesOver(bands_, close(), bands, 1 + 2 * change) : holdExtraPass(frame, surface);
  bands_ = std::move(bands);
  camera_ = frame.camera;
  size_ = frame.view.size;
  layout_ = frame.scene.layoutRevision();
  open(sizeOf(bands_));
  return votes;
}

double Ballot::changeUpTo(const Frame& frame) const {
  const Camera& now = frame.camera;
  if (layout_ != frame.scene.layoutRevision() || size_ != frame.view.size || now.orthographic != camera_.orthographic ||
      now.section != camera_.section)
    return std::numeric_limits<double>::infinity();
  const double moved = std::max(glm::distance(now.eye, camera_.eye), glm::distance(now.target, camera_.target));
  // A narrow view is left behind by a small move of its target.
  const double panned = glm::distance(now.target, camera_.target) / glm::radians(now.fovDegrees);
  return std::max(std::max(moved, panned) / glm::distance(now.eye, now.target),
                  std::abs(now.fovDegrees / camera_.fovDegrees - 1));
}

void Ballot::open(int bands) {
  bandCount_ = bands;
  buffer_.assign<int>(std::vector<int>(bands, 0));
}

void Ballot::bind() const {
  glTextureBuffer(texture_, GL_R32I, buffer_.name());
  glBindImageTexture(0, texture_, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32I);
}

std::vector<int> Ballot::close() const {
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  // The download should wait by itself, but on Mesa 22.3's zink the picture is sometimes wrong without this.
  waitForFence();
  std::vector<int> votes(bandCount_);
  buffer_.download(votes.data(), votes.size() * sizeof(int));
  return votes;
}

std::vector<int> Ballot::holdExtraPass(const Frame& frame, SurfaceTechnique& surface) {
  open(frame.plan->view().bandCount);
  bind();
  glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_WIDTH, frame.view.size.x);
  glNamedFramebufferParameteri(framebuffer_, GL_FRAMEBUFFER_DEFAULT_HEIGHT, frame.view.size.y);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, frame.view.size.x, frame.view.size.y);
  const GlSwitch section(GL_CLIP_DISTANCE0, frame.view.isCut());
  surface.finishUpdate();
  surface.forOpenGl()->drawTrimmed({}, ShaderText::including("techniques/table/only_votes.glsl"));
  return close();
}

}  // namespace trimlab::techniques::table

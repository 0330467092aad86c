// Wu and Peters, equations 9 and 10: as a frame is drawn, each fragment votes for the scan lines that its strip needs,
// and the next frame's table follows those votes.
#pragma once

#include "gl/objects.hpp"
#include "render/technique.hpp"

namespace trimlab::techniques::table {

class Ballot {
 public:
  /// With `isAlwaysFresh`, every frame has a pass of its own for votes, as only one after a jump has otherwise.
  explicit Ballot(bool isAlwaysFresh) : isAlwaysFresh_(isAlwaysFresh) {}

  /// For each band of a new plan, the most pixels along v that it is expected to span. It also opens the next ballot.
  std::vector<int> votesFor(const Frame& frame, SurfaceTechnique& surface);
  /// Whether the fragments of the picture itself vote.
  bool isOpenWhileDrawing() const { return !isAlwaysFresh_; }
  void bind() const;

 private:
  /// How much the view has changed, in radians and in distances to the target. It is infinite for another scene.
  double changeUpTo(const Frame& frame) const;
  void open(int bands);
  std::vector<int> close() const;
  std::vector<int> holdExtraPass(const Frame& frame, SurfaceTechnique& surface);

  bool isAlwaysFresh_;
  /// What the votes in the buffer are about.
  std::vector<Band> bands_;
  Camera camera_;
  glm::ivec2 size_{0};
  Revision layout_ = 0;

  int bandCount_ = 0;
  Buffer buffer_;
  GlHandle texture_ = makeTexture(GL_TEXTURE_BUFFER);
  GlHandle framebuffer_ = makeFramebuffer();
};

/// Turns the votes on the bands of one plan into votes on those of the next. The bands are cut anew for each view, so a
/// vote is carried over as its share of the plan's bound, times a `margin`. What had no vote gets the whole bound.
std::vector<int> carryVotesOver(std::span<const Band> before, std::span<const int> votes, std::span<const Band> now,
                                double margin);

}  // namespace trimlab::techniques::table

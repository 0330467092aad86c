#pragma once

#include "gl/program.hpp"
#include "render/technique.hpp"
#include "techniques/shared/bezier_pieces.hpp"

namespace trimlab::techniques::feedback {

using glm::ivec2;
#include "techniques/feedback/level_slots.inc"
static_assert(sizeof(LevelSlots) == 16);

/// Chooses the tessellation levels of Bézier pieces on the device, and leaves them there for `levels.glsl`.
class LevelEstimator {
 public:
  /// The rules that it has beside the plan's.
  static std::vector<Choice> rules();

  LevelEstimator(ProgramCache& programs, const std::string& rule);

  /// The pieces' buffers are bound.
  void run(const Scene& scene, const BezierPieces& source);
  void bind() const;
  /// Each piece's levels, read back.
  std::vector<glm::ivec2> download() const;
  std::size_t bytes() const { return slotBuffer_.bytes() + agreed_.bytes(); }

 private:
  void assignSlots(const Scene& scene, const BezierPieces& source);

  GLuint program_;
  /// The paper lets each patch choose by itself. Otherwise neighbours agree, so that their edges match.
  bool isEachAlone_;
  std::vector<LevelSlots> slots_;
  int slotCount_ = 0;
  Buffer slotBuffer_;
  Buffer agreed_;
};

}  // namespace trimlab::techniques::feedback

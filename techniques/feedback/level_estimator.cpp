#include "techniques/feedback/level_estimator.hpp"

namespace trimlab::techniques::feedback {

std::vector<Choice> LevelEstimator::rules() {
  return {{"net", "With surface feedback, on the device: from the differences of each patch's control points"},
          {"area", "With surface feedback, on the device: from the area on the screen (Schollmeyer and Froehlich)"}};
}

LevelEstimator::LevelEstimator(ProgramCache& programs, const std::string& rule)
    : program_(
          programs.get({.files = {"techniques/feedback/levels.comp"}, .prelude = "#define ESTIMATE_" + rule + "\n"})),
      isEachAlone_(rule == "area") {}

void LevelEstimator::assignSlots(const Scene& scene, const BezierPieces& source) {
  // The first slots are the placements', for their parts. A column or a row of pieces is known by its band, and by
  // where in the band it starts.
  slotCount_ = sizeOf(scene.placements());
  std::map<std::pair<int, float>, int> slotsOfIntervals;
  slots_.clear();
  for (const PieceRecord& piece : source.pieces) {
    const TileExtent& tile = source.tiles()[piece.tile];
    LevelSlots own{.parts = isEachAlone_ ? slotCount_++ : tile.placement,
                   .toleranceShare = scene.compiled(tile.face).grid.hasTrimmedPatch() ? 0.5F : 1.0F};
    for (int axis = 0; axis < 2; ++axis) {
      own.levels[axis] =
          isEachAlone_
              ? slotCount_
              : slotsOfIntervals.try_emplace({tile.bands[axis], piece.corners[axis]}, slotCount_).first->second;
      if (own.levels[axis] == slotCount_) ++slotCount_;
    }
    slots_.push_back(own);
  }
}

void LevelEstimator::run(const Scene& scene, const BezierPieces& source) {
  assignSlots(scene, source);
  slotBuffer_.assign<LevelSlots>(slots_);
  agreed_.assign<int>(std::vector<int>(slotCount_, 1));
  bind();
  glUseProgram(program_);
  glUniform1i(0, sizeOf(slots_));
  dispatchItems(sizeOf(slots_));
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
}

void LevelEstimator::bind() const {
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, slotBuffer_.name());
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 3, agreed_.name());
}

std::vector<glm::ivec2> LevelEstimator::download() const {
  std::vector<int> agreed(slotCount_);
  waitForFence();
  agreed_.download(agreed.data(), agreed.size() * sizeof(int));
  std::vector<glm::ivec2> levels;
  levels.reserve(slots_.size());
  for (const LevelSlots& own : slots_) levels.emplace_back(agreed[own.levels.x], agreed[own.levels.y]);
  return levels;
}

}  // namespace trimlab::techniques::feedback

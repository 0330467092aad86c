#include "core/compile/small_form.hpp"

#include <cmath>
#include <span>

namespace trimlab {
namespace {

class FormMaker {
 public:
  FormMaker(const Face& face, const CompiledFace& compiled)
      : surface_(face.surface.view()), compiled_(compiled), domain_(compiled.grid.domain()) {
    for (const Patch& patch : compiled.grid.patches) {
      if (patch.coverage == Coverage::empty) continue;
      speeds_ = glm::max(speeds_, patch.derivatives.first);
      stepRates_ = glm::max(stepRates_, patch.stepRate);
    }
  }

  /// Its triangles and lines are within `error` of the face, before the cover map adds its own.
  std::optional<SmallForm> make(double error) const {
    const std::array<std::vector<double>, 2> cuts{cutsAlong(0, error), cutsAlong(1, error)};
    if (cuts[0].empty() || cuts[1].empty()) return std::nullopt;
    const glm::dvec2 cell = compiled_.cover.empty() ? glm::dvec2(0) : domain_.size() / double{CoverMap::side};
    SmallForm form{{cuts[0].size(), cuts[1].size()}, {}, {}, error + glm::dot(speeds_, cell)};
    for (const double v : cuts[1]) {
      for (const double u : cuts[0]) form.vertices.push_back(vertexAt({u, v}));
    }
    for (const TrimChain& chain : compiled_.loops.chains) {
      if (chain.stroke != Stroke::hidden) addLines(chain, error, form);
      if (sizeOf(form.lines) > SmallForm::mostLines) return std::nullopt;
    }
    return form;
  }

 private:
  FormVertex vertexAt(glm::dvec2 uv) const {
    uv = glm::clamp(uv, domain_.min, domain_.max);
    const SurfacePoint point = surface_.evaluate(uv);
    return {point.position - compiled_.bounds.centre(), surface_.normal(uv, point),
            (uv - domain_.min) / domain_.size()};
  }

  /// The parameters of the grid's lines, or none if there would be too many.
  std::vector<double> cutsAlong(int axis, double error) const {
    const PatchGrid& grid = compiled_.grid;
    std::vector<double> cuts{grid.breaks[axis].front()};
    for (int interval = 0; interval < grid.count(axis); ++interval) {
      double rate = 0;
      for (int across = 0; across < grid.count(1 - axis); ++across) {
        const Patch& patch =
            grid.patches[axis == 0 ? across * grid.count(0) + interval : interval * grid.count(0) + across];
        if (patch.coverage != Coverage::empty) rate = std::max(rate, patch.stepRate[axis]);
      }
      const double from = grid.breaks[axis][interval], to = grid.breaks[axis][interval + 1];
      const double steps = std::max(std::ceil(rate * (to - from) / std::sqrt(error)), 1.0);
      if (!(sizeOf(cuts) + steps <= SmallForm::mostSide)) return {};
      for (int step = 1; step <= steps; ++step) cuts.push_back(between(from, to, step / steps));
    }
    return cuts;
  }

  /// Points of a chain whose chords are within `error` of it. A third goes to the bend of the loop, and the rest to
  /// that of the surface.
  std::vector<FormVertex> samplesOf(const TrimChain& chain, double error) const {
    const MonotoneLoops& loops = compiled_.loops;
    std::vector<FormVertex> samples{vertexAt(loops.at(loops.pieces[chain.firstPiece], 0))};
    for (const TrimPiece& piece : std::span(loops.pieces).subspan(chain.firstPiece, chain.pieceCount)) {
      const glm::dvec2 cells = loops.boundsOf(piece).size() * stepRates_ / std::sqrt(2 * error / 3);
      const double needed =
          std::max({std::sqrt(3 * glm::dot(speeds_, piece.bend) / (8 * error)), cells.x, cells.y, 1.0});
      const double steps = std::ceil(std::min(needed, 4.0 * SmallForm::mostLines));
      for (int step = 1; step <= steps; ++step) samples.push_back(vertexAt(loops.at(piece, step / steps)));
    }
    return samples;
  }

  static bool isNearChord(std::span<const FormVertex> run, double error) {
    const glm::dvec3 start = run.front().position, chord = glm::dvec3(run.back().position) - start;
    return std::ranges::all_of(run, [&](const FormVertex& vertex) {
      const glm::dvec3 offset = glm::dvec3(vertex.position) - start;
      const double share = std::clamp(glm::dot(offset, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
      return glm::length(offset - share * chord) <= error;
    });
  }

  /// A chain may have far more pieces than pixels, so each line takes as many samples as it can.
  void addLines(const TrimChain& chain, double error, SmallForm& form) const {
    constexpr int longestRun = 64;
    const std::vector<FormVertex> samples = samplesOf(chain, error / 4);
    form.vertices.push_back(samples.front());
    for (int first = 0, last = 1; last < sizeOf(samples) && sizeOf(form.lines) <= SmallForm::mostLines;
         first = last++) {
      while (last + 1 < std::min(sizeOf(samples), first + longestRun) &&
             isNearChord(std::span(samples).subspan(first, last + 2 - first), 3 * error / 4))
        ++last;
      const auto end = static_cast<std::uint16_t>(form.vertices.size()), start = static_cast<std::uint16_t>(end - 1);
      form.vertices.push_back(samples[last]);
      form.lines.push_back(chain.faceOnLeft ? FormLine{start, end, chain.stroke} : FormLine{end, start, chain.stroke});
    }
  }

  SurfaceView surface_;
  const CompiledFace& compiled_;
  Box2 domain_;
  /// Over the whole face: bounds on its first derivatives, and its `Patch::stepRate`.
  glm::dvec2 speeds_{0};
  glm::dvec2 stepRates_{0};
};

}  // namespace

std::vector<SmallForm> makeSmallForms(const Face& face, const CompiledFace& compiled) {
  std::vector<SmallForm> forms;
  if (compiled.grid.patches.empty() || compiled.bounds.empty() || !(compiled.bounds.diagonal() > 0)) return forms;
  const FormMaker maker(face, compiled);
  for (const double parts : {6, 12, 24, 48, 96}) {
    std::optional<SmallForm> form = maker.make(compiled.bounds.diagonal() / parts);
    if (!form) break;
    forms.push_back(std::move(*form));
  }
  return forms;
}

}  // namespace trimlab

#include "core/compile/small_form.hpp"

#include <cmath>
#include <numbers>
#include <span>

namespace trimlab {
namespace {

/// The share of a form's error that goes to rounding its vertices.
constexpr double roundingShare = 1.0 / 32;

/// A point of a loop, and how the loop goes on from it.
struct LoopSample {
  glm::dvec2 uv;
  glm::dvec3 position;
  Stroke stroke;
  bool faceOnLeft;
};

template <class Point>
double squaredDistanceToChord(const Point& offset, const Point& chord) {
  const Point aside =
      offset - chord * std::clamp(glm::dot(offset, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
  return glm::dot(aside, aside);
}

class FormMaker {
 public:
  FormMaker(const Face& face, const CompiledFace& compiled, double error)
      : surface_(face.surface.view()),
        compiled_(compiled),
        domain_(compiled.grid.domain()),
        error_(error),
        lineError_(error * (1 - roundingShare)),
        gridError_(lineError_),
        trimError_(lineError_) {
    for (const Patch& patch : compiled.grid.patches) {
      if (patch.coverage == Coverage::empty) continue;
      speeds_ = glm::max(speeds_, patch.derivatives.first);
      stepRates_ = glm::max(stepRates_, patch.stepRate);
    }
    isAffine_ = isAffine(face, compiled);
    // The errors of the triangles and of trimming them add up.
    if (!isAffine_ && !compiled.cover.empty()) gridError_ = trimError_ = lineError_ / 2;
  }

  std::optional<SmallForm> make() {
    const std::array<std::vector<double>, 2> cuts{cutsAlong(0), cutsAlong(1)};
    if (cuts[0].empty() || cuts[1].empty()) return std::nullopt;
    for (const double v : cuts[1]) {
      for (const double u : cuts[0]) places_.emplace_back(u, v);
    }
    int firstPiece = 0;
    for (const int pastPiece : compiled_.loops.loopEnds) {
      addLines(samplesOf(std::exchange(firstPiece, pastPiece), pastPiece));
      if (sizeOf(lines_) > SmallForm::mostLines) return std::nullopt;
    }
    return rounded({cuts[0].size(), cuts[1].size()});
  }

 private:
  /// The parameters of the grid's lines, or none if there would be too many.
  std::vector<double> cutsAlong(int axis) const {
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
      const double steps = std::max(std::ceil(rate * (to - from) / std::sqrt(gridError_)), 1.0);
      if (!(sizeOf(cuts) + steps <= SmallForm::mostSide)) return {};
      for (int step = 1; step <= steps; ++step) cuts.push_back(between(from, to, step / steps));
    }
    return cuts;
  }

  /// Points round a loop, and then the first again. Their chords take a quarter of each error: a third of that for the
  /// bend of the loop, and the rest for that of the surface.
  std::vector<LoopSample> samplesOf(int firstPiece, int pastPiece) {
    const MonotoneLoops& loops = compiled_.loops;
    const double bendError = isAffine_ ? lineError_ / 4 : std::min(lineError_ / 12, trimError_ / 4);
    std::vector<LoopSample> samples;
    for (int index = firstPiece; index < pastPiece; ++index) {
      while (index >= loops.chains[chain_].firstPiece + loops.chains[chain_].pieceCount) ++chain_;
      const TrimPiece& piece = loops.pieces[index];
      const glm::dvec2 cells = loops.boundsOf(piece).size() * stepRates_ / std::sqrt(lineError_ / 6);
      const double needed =
          std::max({std::sqrt(glm::dot(speeds_, piece.bend) / (8 * bendError)), cells.x, cells.y, 1.0});
      const double steps = std::ceil(std::min(needed, 4.0 * SmallForm::mostLines));
      for (int step = 0; step < steps; ++step) {
        const glm::dvec2 uv = glm::clamp(loops.at(piece, step / steps), domain_.min, domain_.max);
        samples.push_back({uv, surface_.position(uv), loops.chains[chain_].stroke, loops.chains[chain_].faceOnLeft});
      }
    }
    if (!samples.empty()) samples.push_back(samples.front());
    return samples;
  }

  /// Whether one line can stand for the run, both where it is drawn and where it trims.
  bool isNearChord(std::span<const LoopSample> run) const {
    const LoopSample &first = run.front(), &last = run.back();
    // On a plane the two are the same. Elsewhere, steps along u and along v may add up.
    const bool trims = !isAffine_ && !compiled_.cover.empty();
    const double inSpace = 0.75 * lineError_, inDomain = 0.75 * trimError_ / std::numbers::sqrt2;
    return std::ranges::all_of(run.subspan(1, run.size() - 2), [&](const LoopSample& sample) {
      return sample.stroke == first.stroke && sample.faceOnLeft == first.faceOnLeft &&
             squaredDistanceToChord(sample.position - first.position, last.position - first.position) <=
                 inSpace * inSpace &&
             (!trims || squaredDistanceToChord((sample.uv - first.uv) * speeds_, (last.uv - first.uv) * speeds_) <=
                            inDomain * inDomain);
    });
  }

  /// A loop may have far more pieces than pixels, so each line takes as many samples as it can. None takes over a
  /// third of them, so that the loop keeps an inside.
  void addLines(std::span<const LoopSample> samples) {
    const int count = sizeOf(samples) - 1, longestRun = std::min(count / 3, 64);
    const auto start = static_cast<std::uint16_t>(places_.size());
    for (int first = 0, last = 1; first < count && sizeOf(lines_) <= SmallForm::mostLines; first = last++) {
      while (last < std::min(count, first + longestRun) && isNearChord(samples.subspan(first, last + 2 - first)))
        ++last;
      const auto from = static_cast<std::uint16_t>(places_.size());
      const auto to = static_cast<std::uint16_t>(last < count ? from + 1 : start);
      const LoopSample& sample = samples[first];
      places_.push_back(sample.uv);
      lines_.push_back(sample.faceOnLeft ? FormLine{from, to, sample.stroke} : FormLine{to, from, sample.stroke});
    }
  }

  /// None if 16 bits are too few.
  std::optional<SmallForm> rounded(const glm::ivec2& side) {
    std::vector<SurfacePoint> points;
    points.reserve(places_.size());
    const glm::dvec3 centre = compiled_.bounds.centre();
    double reach = error_;
    for (const glm::dvec2& uv : places_) {
      const glm::dvec3 offset = glm::abs(points.emplace_back(surface_.evaluate(uv)).position - centre);
      reach = std::max({reach, offset.x, offset.y, offset.z});
    }
    SmallForm form{side, {}, std::move(lines_), reach / std::numeric_limits<std::int16_t>::max(), error_};
    const glm::dvec2 step = domain_.size() / double{FormVertex::domainSide};
    if (!(form.unit + 2 * glm::dot(speeds_, step) <= roundingShare * error_)) return std::nullopt;
    form.vertices.reserve(points.size());
    for (int index = 0; index < sizeOf(points); ++index) {
      form.vertices.push_back(
          {glm::round((points[index].position - centre) / form.unit),
           glm::round(surface_.normal(places_[index], points[index]) * double{FormVertex::normalLength}),
           glm::round((places_[index] - domain_.min) / step)});
    }
    return form;
  }

  SurfaceView surface_;
  const CompiledFace& compiled_;
  Box2 domain_;
  bool isAffine_ = false;
  /// The whole, and what is left of it for the drawn lines, for the triangles, and for the lines as they trim.
  double error_;
  double lineError_;
  double gridError_;
  double trimError_;
  /// Over the whole face: bounds on its first derivatives, and its `Patch::stepRate`.
  glm::dvec2 speeds_{0};
  glm::dvec2 stepRates_{0};
  /// That of the last piece that was sampled.
  int chain_ = 0;
  /// Of the vertices, in the domain.
  std::vector<glm::dvec2> places_;
  std::vector<FormLine> lines_;
};

bool hasExtent(const CompiledFace& compiled) {
  return !compiled.grid.patches.empty() && !compiled.bounds.empty() && compiled.bounds.diagonal() > 0;
}

/// Whether the normal jumps between any two patches, in the middle of their border.
bool hasCrease(const Face& face, const PatchGrid& grid) {
  const SurfaceView surface = face.surface.view();
  for (int patch = 0; patch < sizeOf(grid.patches); ++patch) {
    const glm::ivec2 cell(patch % grid.count(0), patch / grid.count(0));
    const Box2 rectangle = grid.rectangle(cell.x, cell.y);
    for (int axis = 0; axis < 2; ++axis) {
      if (cell[axis] == 0) continue;
      glm::dvec2 uv = rectangle.centre();
      uv[axis] = rectangle.min[axis];
      glm::ivec2 before = surface.spansFrom(uv);
      before[axis] = surface.knots[axis].spanUpTo(uv[axis]);
      if (glm::distance(face.surface.normal(uv), surface.normal(uv, before, surface.evaluate(uv, before))) > 0.01)
        return true;
    }
  }
  return false;
}

}  // namespace

std::vector<SmallForm> makeSmallForms(const Face& face, const CompiledFace& compiled) {
  std::vector<SmallForm> forms;
  if (!hasExtent(compiled)) return forms;
  for (const double parts : {6, 12, 24, 48, 96}) {
    std::optional<SmallForm> form = FormMaker(face, compiled, compiled.bounds.diagonal() / parts).make();
    if (!form) break;
    forms.push_back(std::move(*form));
  }
  return forms;
}

std::optional<SmallForm> makeSmallForm(const Face& face, const CompiledFace& compiled, double error) {
  if (!hasExtent(compiled) || hasCrease(face, compiled.grid)) return std::nullopt;
  return FormMaker(face, compiled, error).make();
}

}  // namespace trimlab

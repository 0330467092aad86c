#include "core/vregion/vregions.hpp"

#include <map>
#include <set>
#include <utility>

namespace trimlab {
namespace {

/// Gives values that are within `slack` of one that it has seen that same value.
class Snapper {
 public:
  Snapper(const std::vector<double>& preferred, double slack)
      : values_(preferred.begin(), preferred.end()), slack_(slack) {}

  double operator()(double value) {
    const auto near = values_.lower_bound(value - slack_);
    return near != values_.end() && *near <= value + slack_ ? *near : *values_.insert(value).first;
  }

 private:
  std::set<double> values_;
  double slack_;
};

/// Pieces from `first` to `last` that rise from `bottom` to `top`.
struct RisingChain {
  int first;
  int last;
  double bottom;
  double top;
};

class VregionSweep {
 public:
  VregionSweep(const CompiledFace& compiled, VregionFace& result)
      : compiled_(compiled),
        result_(result),
        snapU_(compiled.grid.breaks[0], result.slack.x),
        snapV_(compiled.grid.breaks[1], result.slack.y) {
    for (const TrimChain& chain : compiled.loops.chains) addChain(chain);
  }

  void run() {
    std::sort(chains_.begin(), chains_.end(), [](const RisingChain& a, const RisingChain& b) {
      return std::pair(a.bottom, a.first) < std::pair(b.bottom, b.first);
    });
    std::set<double> levels;
    for (const RisingChain& chain : chains_) levels.insert({chain.bottom, chain.top});
    std::vector<int> active;
    int next = 0;
    for (auto level = levels.begin(); level != levels.end() && std::next(level) != levels.end(); ++level) {
      std::erase_if(active, [&](int chain) { return chains_[chain].top <= *level; });
      for (; next < sizeOf(chains_) && chains_[next].bottom <= *level; ++next) active.push_back(next);
      while (const std::optional<double> crossing = orderOrCross(active, *level, *std::next(level)))
        levels.insert(*crossing);
      addSlab(active, *level, *std::next(level));
    }
    finish();
  }

 private:
  SidesView sides() const { return {result_.points.data(), result_.pieces.data()}; }

  void addChain(const TrimChain& chain) {
    std::vector<int> run;
    double way = 0;
    for (int index = chain.firstPiece; index < chain.firstPiece + chain.pieceCount; ++index) {
      const TrimPiece& piece = compiled_.loops.pieces[index];
      const glm::dvec2 start = compiled_.loops.at(piece, 0);
      const glm::dvec2 end = compiled_.loops.at(piece, 1);
      const double from = snapV_(start.y);
      const double rise = glm::sign(snapV_(end.y) - from);
      if (rise != way) addRun(std::exchange(run, {}), way);
      way = rise;
      if (rise != 0) run.push_back(index);
      if (rise == 0) corners_[from].insert({snapU_(start.x), snapU_(end.x)});
    }
    addRun(run, way);
  }

  void addRun(std::vector<int> run, double way) {
    if (run.empty()) return;
    if (way < 0) std::reverse(run.begin(), run.end());
    const int first = sizeOf(result_.pieces);
    for (const int index : run) {
      const TrimPiece& piece = compiled_.loops.pieces[index];
      result_.pieces.push_back({sizeOf(result_.points), piece.degree, piece.bend});
      for (int i = 0; i <= piece.degree; ++i) {
        glm::dvec3 point = compiled_.loops.points[piece.firstPoint + (way > 0 ? i : piece.degree - i)];
        if (i == 0 || i == piece.degree) point = {snapU_(point.x), snapV_(point.y), point.z};
        result_.points.push_back(point);
      }
    }
    const int last = sizeOf(result_.pieces) - 1;
    chains_.push_back({first, last, sides().at(first, 0).y, sides().at(last, 1).y});
  }

  double uAt(int chain, double v) const {
    const int piece = sides().pieceAbove(chains_[chain].first, chains_[chain].last, v);
    return sides().at(piece, sides().parameterAt(piece, v)).x;
  }

  /// A v in [from, to] at which `left` is to the right of `right`. Sides whose ranges of u are apart cannot be.
  std::optional<double> findInversion(int left, int right, double from, double to, int depth) const {
    constexpr int mostHalvings = 6;
    const double enough = 100 * result_.slack.x;
    const glm::dvec2 lefts(uAt(left, from), uAt(left, to));
    const glm::dvec2 rights(uAt(right, from), uAt(right, to));
    if (lefts.x > rights.x + enough) return from;
    if (lefts.y > rights.y + enough) return to;
    if (depth == mostHalvings || std::max(lefts.x, lefts.y) <= std::min(rights.x, rights.y) + enough)
      return std::nullopt;
    const std::optional<double> lower = findInversion(left, right, from, (from + to) / 2, depth + 1);
    return lower ? lower : findInversion(left, right, (from + to) / 2, to, depth + 1);
  }

  /// Sorts the chains by u. If two of them cross within the slab, returns where.
  std::optional<double> orderOrCross(std::vector<int>& active, double bottom, double top) const {
    const double middle = (bottom + top) / 2;
    std::vector<std::pair<double, int>> keyed;
    keyed.reserve(active.size());
    for (const int chain : active) keyed.emplace_back(uAt(chain, middle), chain);
    std::sort(keyed.begin(), keyed.end());
    for (int i = 0; i < sizeOf(active); ++i) active[i] = keyed[i].second;
    const double margin = 2 * result_.slack.y;
    for (int i = 1; i < sizeOf(active) && top - bottom > 4 * margin; ++i) {
      const std::optional<double> inverted = findInversion(active[i - 1], active[i], bottom + margin, top - margin, 0);
      if (!inverted) continue;
      double good = middle, bad = *inverted;
      for (int step = 0; step < 50; ++step) {
        const double tried = (good + bad) / 2;
        (uAt(active[i - 1], tried) > uAt(active[i], tried) ? bad : good) = tried;
      }
      return good;
    }
    return std::nullopt;
  }

  /// By the odd-winding rule. A region goes on for as long as its two sides do.
  void addSlab(const std::vector<int>& active, double bottom, double top) {
    std::map<std::pair<int, int>, int> open;
    for (int i = 1; i < sizeOf(active); i += 2) {
      const std::pair pair(active[i - 1], active[i]);
      const int index = open_.contains(pair) ? open_[pair] : sizeOf(result_.regions);
      if (index == sizeOf(result_.regions)) {
        result_.regions.emplace_back().bases.x = bottom;
        chainsOfRegions_.push_back({pair.first, pair.second});
      }
      result_.regions[index].bases.y = top;
      open[pair] = index;
    }
    open_ = std::move(open);
  }

  void finish() {
    std::vector<Vregion> kept;
    for (int index = 0; index < sizeOf(result_.regions); ++index) {
      Vregion region = result_.regions[index];
      const auto [left, right] = chainsOfRegions_[index];
      for (int side = 0; side < 2; ++side) {
        const int chain = chainsOfRegions_[index][side];
        region.sides[side] = {chains_[chain].first,
                              chains_[chain].last,
                              {snapU_(uAt(chain, region.bases.x)), snapU_(uAt(chain, region.bases.y))}};
      }
      region.sides[1].ends = glm::max(region.sides[0].ends, region.sides[1].ends);
      const double middle = (region.bases.x + region.bases.y) / 2;
      // Two loops that run together leave a region with no width.
      if (region.sides[0].ends == region.sides[1].ends && uAt(right, middle) - uAt(left, middle) <= result_.slack.x)
        continue;
      for (int base = 0; base < 2; ++base)
        corners_[region.bases[base]].insert({region.sides[0].ends[base], region.sides[1].ends[base]});
      kept.push_back(region);
    }
    for (Vregion& region : kept) {
      for (int base = 0; base < 2; ++base) {
        const std::set<double>& corners = corners_[region.bases[base]];
        region.gaps[base].x = sizeOf(result_.gaps);
        for (auto u = corners.upper_bound(region.sides[0].ends[base]);
             u != corners.end() && *u < region.sides[1].ends[base]; ++u)
          result_.gaps.push_back(*u);
        region.gaps[base].y = sizeOf(result_.gaps);
      }
    }
    result_.regions = std::move(kept);
  }

  const CompiledFace& compiled_;
  VregionFace& result_;
  Snapper snapU_;
  Snapper snapV_;
  std::vector<RisingChain> chains_;
  /// By v, the u of every vertex on a base.
  std::map<double, std::set<double>> corners_;
  std::map<std::pair<int, int>, int> open_;
  std::vector<std::array<int, 2>> chainsOfRegions_;
};

std::vector<glm::dvec2> ledgeEndsOf(const MonotoneLoops& loops, const Box2& domain, const glm::dvec2& slack) {
  std::vector<glm::dvec2> ends;
  for (const TrimPiece& piece : loops.pieces) {
    if (glm::all(glm::greaterThan(loops.boundsOf(piece).size(), slack))) continue;
    for (const double t : {0.0, 1.0}) {
      if (domain.grown(-slack).contains(loops.at(piece, t))) ends.push_back(loops.at(piece, t));
    }
  }
  std::ranges::sort(ends, {}, &glm::dvec2::x);
  return ends;
}

}  // namespace

VregionFace compileVregions(const Face& face, const CompiledFace& compiled) {
  VregionFace result;
  if (compiled.grid.patches.empty()) return result;
  const Box2 domain = compiled.grid.domain();
  result.slack = 2e-9 * domain.size() + 1e-14 * glm::max(glm::abs(domain.min), glm::abs(domain.max));
  result.hint = findNormalHint(face, domain);
  result.ledgeEnds = ledgeEndsOf(compiled.loops, domain, result.slack);
  VregionSweep(compiled, result).run();
  return result;
}

NormalHint findNormalHint(const Face& face, const Box2& domain) {
  const Surface& surface = face.surface;
  const auto uvAt = [&](double u, double v) { return domain.min + glm::dvec2(u, v) * domain.size(); };
  const std::array uvs{uvAt(0.1, 0.5), uvAt(0.4, 0.5), uvAt(0.7, 0.5)};
  const std::array normals{surface.normal(uvs[0]), surface.normal(uvs[1]), surface.normal(uvs[2])};
  NormalHint hint{.known = true};
  if (face.kind == SurfaceKind::plane) {
    hint.axis = normals[0];
  } else if (face.kind == SurfaceKind::cylinder || face.kind == SurfaceKind::cone) {
    hint.axis = glm::normalize(glm::cross(normals[1] - normals[0], normals[2] - normals[0]));
  } else if (face.kind != SurfaceKind::sphere) {
    return {};
  }
  hint.axialShare = glm::dot(normals[0], hint.axis);
  if (face.kind != SurfaceKind::plane) {
    // Round the axis, the point moves as the normal does, scaled by the radius.
    const glm::dvec3 turn = normals[1] - normals[0];
    const double scale = glm::dot(surface.at(uvs[1]) - surface.at(uvs[0]), turn) / glm::dot(turn, turn);
    const glm::dvec3 radial = normals[0] - hint.axialShare * hint.axis;
    hint.centre = surface.at(uvs[0]) - scale * radial;
    hint.radialShare = std::copysign(glm::length(radial), scale);
  }
  for (int sample = 0; sample < 9; ++sample) {
    const glm::dvec2 uv = uvAt(sample % 3 / 2.0, std::floor(sample / 3.0) / 2);
    if (!(glm::distance(hint.at(surface.at(uv)), surface.normal(uv)) < 1e-4)) return {};
  }
  return hint;
}

}  // namespace trimlab

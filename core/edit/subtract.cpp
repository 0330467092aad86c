// A Boolean difference in the plane: each curve is split where it meets the other side's, the pieces that have the
// result on one side only are kept, and those are chained into loops.
#include "core/edit/subtract.hpp"

#include "core/nurbs/meetings.hpp"
#include "core/nurbs/paths.hpp"
#include "core/raycast/winding.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// A gap counts as a straight line, which the tool can cross like any other curve.
TrimLoop withGapsBridged(const TrimLoop& loop, double tolerance) {
  TrimLoop closed;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    closed.push_back(loop[i]);
    const glm::dvec2 end = loop[i].curve.endPoint(), next = loop[(i + 1) % loop.size()].curve.startPoint();
    if (glm::distance(end, next) > 100 * tolerance) closed.push_back({Curve2::line(end, next)});
  }
  return closed;
}

/// The pieces of a curve between the points that lie on it. A piece is no longer the whole of an edge.
TrimLoop splitAt(const TrimCurve& trim, const std::vector<glm::dvec2>& points, double tolerance) {
  const Curve2& curve = trim.curve;
  const SpacePath path = [&](double t) { return glm::dvec3(curve.at(t), 0); };
  const std::vector<double> samples = sampleParameters(curve.knots, 4, 16);
  std::vector<double> cuts{curve.knots.end()};
  for (const glm::dvec2& point : points) {
    const double t = nearestParameter(path, {point, 0}, samples);
    if (glm::distance(curve.at(t), point) <= 10 * tolerance) cuts.push_back(t);
  }
  std::ranges::sort(cuts);
  const auto isPoint = [&](double from, double to) {
    return glm::distance(curve.at(from), curve.at(between(from, to, 0.6))) <= 100 * tolerance;
  };
  TrimLoop pieces;
  double from = curve.knots.start();
  for (const double to : cuts) {
    if (from == to || (to < curve.knots.end() && (isPoint(from, to) || isPoint(curve.knots.end(), to)))) continue;
    pieces.push_back({curve.cut(from, to), TrimCurve::noEdge, trim.seam});
    from = to;
  }
  return pieces.size() > 1 ? pieces : TrimLoop{trim};
}

class Subtraction {
 public:
  Subtraction(const Face& face, const TrimLoop& tool)
      : face_(face),
        tool_(Face{.surface = face.surface, .loops = {tool}}),
        tolerance_(1e-10 * face_.bounds().diagonal()) {}

  std::vector<TrimLoop> run(const std::vector<TrimLoop>& loops, const TrimLoop& tool) {
    std::vector<glm::dvec2> all;
    for (const TrimLoop& loop : loops) {
      const TrimLoop closed = withGapsBridged(loop, tolerance_);
      const std::vector<glm::dvec2> points = meetingPoints(closed, tool);
      all.insert(all.end(), points.begin(), points.end());
      sortOut(points.empty() ? loop : closed, points, false);
    }
    sortOut(tool, all, true);
    if (!changes_) throw Error("it lies outside the face, so there is nothing to cut");
    while (!pieces_.empty()) result_.push_back(takeChain());
    if (result_.empty()) throw Error("nothing would be left of the face");
    return std::move(result_);
  }

 private:
  std::vector<glm::dvec2> meetingPoints(const TrimLoop& loop, const TrimLoop& tool) const {
    std::vector<glm::dvec2> points;
    for (const TrimCurve& trim : loop) {
      for (const TrimCurve& cutter : tool) {
        for (const auto& [start, end] : meetingsOf(trim.curve, cutter.curve, tolerance_)) {
          // Curves that only touch are near each other for the root of the tolerance.
          if (glm::distance(start, end) > 1e6 * tolerance_)
            points.insert(points.end(), {start, end});
          else
            points.push_back((start + end) / 2.0);
        }
      }
    }
    return points;
  }

  /// Where the tool runs along a curve of the face, only that one is kept.
  bool bounds(const Curve2& curve, bool isOfTool) const {
    const std::vector<glm::dvec2> here = curve.derivatives(between(curve.knots.start(), curve.knots.end(), 0.382), 1);
    if (here[1] == glm::dvec2(0)) return !tool_.isInside(here[0]);
    const glm::dvec2 aside = 20 * tolerance_ * glm::normalize(glm::dvec2(-here[1].y, here[1].x));
    const glm::bvec2 inFace(face_.isInside(here[0] + aside), face_.isInside(here[0] - aside));
    const glm::bvec2 inTool(tool_.isInside(here[0] + aside), tool_.isInside(here[0] - aside));
    if (isOfTool) return inFace.x && inFace.y;
    return inFace.x == inFace.y ? !inTool.x : !(inFace.x ? inTool.x : inTool.y);
  }

  /// A loop that stays whole goes to the result as it is.
  void sortOut(const TrimLoop& loop, const std::vector<glm::dvec2>& points, bool isTool) {
    TrimLoop kept;
    bool isWhole = true;
    for (const TrimCurve& trim : loop) {
      for (TrimCurve& piece : splitAt(trim, points, tolerance_)) {
        const bool stays = bounds(piece.curve, isTool);
        isWhole = isWhole && stays;
        changes_ = changes_ || stays == isTool;
        if (stays) kept.push_back(std::move(piece));
      }
    }
    if (isWhole) result_.push_back(loop);
    if (!isWhole) std::ranges::move(kept, std::back_inserter(pieces_));
  }

  TrimLoop takeChain() {
    TrimLoop chain{std::move(pieces_.front())};
    pieces_.erase(pieces_.begin());
    while (!pieces_.empty()) {
      const glm::dvec2 end = chain.back().curve.endPoint();
      const auto gapTo = [&](const TrimCurve& trim) {
        return std::min(glm::distance(end, trim.curve.startPoint()), glm::distance(end, trim.curve.endPoint()));
      };
      const auto next = std::ranges::min_element(pieces_, {}, gapTo);
      if (glm::distance(end, chain.front().curve.startPoint()) <= gapTo(*next)) break;
      if (glm::distance(end, next->curve.startPoint()) > gapTo(*next)) next->curve = next->curve.reversed();
      chain.push_back(std::move(*next));
      pieces_.erase(next);
    }
    return chain;
  }

  WindingTest face_;
  WindingTest tool_;
  double tolerance_;
  bool changes_ = false;
  std::vector<TrimCurve> pieces_;
  std::vector<TrimLoop> result_;
};

}  // namespace

void subtractLoop(Face& face, const TrimLoop& tool) {
  for (const TrimCurve& trim : tool) trim.curve.validate("the cut");
  Face bounded{.surface = face.surface, .loops = face.loops};
  if (bounded.loops.empty()) bounded.loops.push_back(rectangleLoop(face.surface.domain()));
  face.loops = Subtraction(bounded, tool).run(bounded.loops, tool);
}

}  // namespace trimlab

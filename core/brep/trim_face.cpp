#include "core/brep/trim_face.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/brep/layout.hpp"
#include "core/brep/seams.hpp"
#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

using EdgeLoops = std::vector<std::vector<EdgeUse>>;

/// Returns the widest gap between two edges.
double requireClosedLoops(const EdgeLoops& loops, std::span<const Edge> edges, double widestGap) {
  const auto endOf = [&](const EdgeUse& use, bool last) {
    const std::vector<glm::dvec4>& points = edges[use.edge].curve.spline.points;
    return glm::dvec3(use.forward == last ? points.back() : points.front());
  };
  double widest = 0;
  for (const std::vector<EdgeUse>& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i)
      widest = std::max(widest, glm::distance(endOf(loop[i], true), endOf(loop[(i + 1) % loop.size()], false)));
  }
  if (!(widest <= widestGap)) throw Doubt(fmt::format("a loop does not close, by {:.3g} mm", widest));
  return widest;
}

void requireOnSurface(double deviation, const SourceTolerances& tolerances) {
  if (!(deviation <= tolerances.widestGap)) throw Doubt(fmt::format("an edge is {:.3g} mm off its surface", deviation));
}

/// The edges that the face has twice, in order.
std::vector<int> seamEdgesOf(const EdgeLoops& loops) {
  std::vector<int> all, twice;
  for (const std::vector<EdgeUse>& loop : loops) {
    for (const EdgeUse& use : loop) all.push_back(use.edge);
  }
  std::ranges::sort(all);
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i] == all[i - 1]) twice.push_back(all[i]);
  }
  return twice;
}

/// Makes each curve start where the one before ends, if that moves neither by more than `slack` along an axis.
/// An isoline stays one.
void snapJoints(TrimLoop& loop, const glm::dvec2& slack) {
  for (std::size_t i = 0; i < loop.size(); ++i) {
    TrimCurve &last = loop[i], &next = loop[(i + 1) % loop.size()];
    glm::dvec3 &end = last.curve.points.back(), &start = next.curve.points.front();
    if (glm::any(glm::greaterThan(glm::abs(glm::dvec2(end - start)), slack))) continue;
    for (int axis = 0; axis < 2; ++axis) {
      const bool keepsStart = next.curve.points.size() == 2 && next.curve.points[1][axis] == start[axis];
      end[axis] = start[axis] = keepsStart ? start[axis] : end[axis];
    }
  }
}

/// Whether the loop that spans the most runs clockwise, by too much for the sampling to matter.
bool runsClockwise(const std::vector<TrimLoop>& loops, bool seenFromBelow) {
  double widest = 0, area = 0;
  for (const TrimLoop& loop : loops) {
    Box2 box;
    double twice = 0;
    const glm::dvec2 origin(loop.front().curve.points.front());
    glm::dvec2 last(0);
    for (const TrimCurve& trim : loop) {
      const int steps = trim.curve.points.size() == 2 ? 1 : 6;
      for (int step = 1; step <= steps; ++step) {
        const KnotVector& knots = trim.curve.knots;
        const glm::dvec2 next =
            (step == steps ? glm::dvec2(trim.curve.points.back())
                           : trim.curve.at(between(knots.start(), knots.end(), 1.0 * step / steps))) -
            origin;
        twice += cross2(last, next);
        box.add(last = next);
      }
    }
    if (box.size().x * box.size().y > widest) area = twice / 2;
    widest = std::max(widest, box.size().x * box.size().y);
  }
  return (seenFromBelow ? -area : area) < -0.3 * widest;
}

/// An affine map takes control points to control points.
void trimPlane(const SourceFace& source, const ExactForm& form, std::span<const Edge> edges,
               const SourceTolerances& tolerances, TrimmedFace& result) {
  const std::vector<int> seams = seamEdgesOf(source.loops);
  Box2 domain;
  double deviation = 0;
  for (const std::vector<EdgeUse>& uses : source.loops) {
    TrimLoop& loop = result.face.loops.emplace_back();
    loop.reserve(uses.size());
    for (const auto& [edge, forward] : uses) {
      const Curve3& curve = edges[edge].curve.spline;
      Curve2 trim{curve.knots, {}};
      trim.points.reserve(curve.points.size());
      for (const glm::dvec4& point : curve.points) {
        const glm::dvec2 uv = analyticParameters(SurfaceKind::plane, form, glm::dvec3(point));
        deviation = std::max(deviation, std::abs(glm::dot(glm::dvec3(point) - form.origin, form.axis)));
        trim.points.emplace_back(uv, point.w);
        domain.add(uv);
      }
      loop.push_back({forward ? std::move(trim) : trim.reversed(), edge, std::ranges::binary_search(seams, edge)});
      const glm::dvec2 span(curve.knots.start(), curve.knots.end());
      result.spans.push_back(forward ? span : glm::dvec2(span.y, span.x));
    }
  }
  if (source.loops.empty()) throw Error("it is infinite");
  requireOnSurface(deviation, tolerances);
  if (!(domain.min.x < domain.max.x && domain.min.y < domain.max.y)) throw Doubt("its boundary encloses nothing");
  for (TrimLoop& loop : result.face.loops) snapJoints(loop, glm::dvec2(1e-7 * domain.diagonal()));
  result.runsBackwards = runsClockwise(result.face.loops, result.face.reversed);
  result.face.surface = analyticSurface(SurfaceKind::plane, form, domain).surface;
  result.face.tolerance = std::max(result.face.tolerance, 2 * deviation);
}

/// Whether an edge passes a pole of the sphere so closely that its trim curve would swing round it.
bool grazesAPole(const ExactForm& sphere, const EdgeLoops& loops, std::span<const Edge> edges, double reach) {
  for (const double way : {-1.0, 1.0}) {
    const glm::dvec3 pole = sphere.origin + way * sphere.radius * sphere.axis;
    for (const std::vector<EdgeUse>& loop : loops) {
      for (const EdgeUse& use : loop) {
        const Curve3& curve = edges[use.edge].curve.spline;
        const std::optional<double> t = closestApproach(curve, pole, 0.05 * sphere.radius);
        if (!t) continue;
        const double nearest = glm::distance(curve.at(*t), pole);
        const double ends = std::min(glm::distance(curve.startPoint(), pole), glm::distance(curve.endPoint(), pole));
        const double middle = glm::distance(curve.at((curve.knots.start() + curve.knots.end()) / 2), pole);
        if (ends > reach && nearest < 0.5 * middle) return true;
        if (ends > reach && nearest < 0.5 * ends) return true;
      }
    }
  }
  return false;
}

/// A sphere is the same about any axis. This one keeps its poles farthest from the edges.
void turnPolesAway(ExactForm& sphere, const EdgeLoops& loops, std::span<const Edge> edges) {
  constexpr int candidates = 64;
  std::vector<glm::dvec3> directions;
  for (const std::vector<EdgeUse>& loop : loops) {
    for (const EdgeUse& use : loop) {
      const Curve3& curve = edges[use.edge].curve.spline;
      for (const double t : sampleParameters(curve.knots, 2, 48))
        directions.push_back((curve.at(t) - sphere.origin) / sphere.radius);
    }
  }
  double least = 1e300;
  glm::dvec3 best = sphere.axis;
  for (int i = 0; i < candidates; ++i) {
    // A golden spiral over a hemisphere.
    const glm::dvec2 uv(i * 2 * std::numbers::pi / std::numbers::phi, std::asin((i + 0.5) / candidates));
    const glm::dvec3 axis = analyticNormal(SurfaceKind::sphere, sphere, uv);
    double nearest = 0;
    for (const glm::dvec3& direction : directions) nearest = std::max(nearest, std::abs(glm::dot(direction, axis)));
    if (nearest < least) best = axis;
    least = std::min(least, nearest);
  }
  const double radius = sphere.radius;
  sphere = frameOf(sphere.origin, best, sphere.reference);
  sphere.radius = radius;
}

/// Turns traces into curves in the domain of the face's NURBS.
class TrimFitter {
 public:
  TrimFitter(const Tracer& tracer, double size, double uncertainty)
      : tracer_(tracer), size_(size), leastTolerance_(std::clamp(uncertainty / 4, 1e-9 * size, 2e-8 * size)) {}

  /// Makes a trace that keeps to an isoline keep to it exactly.
  void straighten(Trace& trace) const {
    const glm::dvec2 widths = trace.bounds().size() * trace.speed;
    const int axis = widths.x < widths.y ? 0 : 1;
    if (trace.edge == TrimCurve::noEdge || widths[axis] > 4 * toleranceOf(trace)) return;
    const Box2& range = tracer_.carrier().range();
    double value = trace.samples[trace.samples.size() / 2].uv[axis];
    for (const double rim : {range.min[axis], range.max[axis]}) {
      if (std::abs(value - rim) * trace.speed[axis] <= 4 * toleranceOf(trace)) value = rim;
    }
    trace.samples = {trace.samples.front(), trace.samples.back()};
    for (TraceSample& sample : trace.samples) sample.uv[axis] = value;
  }

  Curve2 fit(const Trace& trace, const DomainMap& map) const {
    if (trace.samples.size() == 2 &&
        (trace.edge == TrimCurve::noEdge || glm::any(glm::equal(trace.start(), trace.end()))))
      return Curve2::line(map(trace.start()), map(trace.end()));
    const double tolerance = toleranceOf(trace);
    Foot last;
    const auto path = [&](double t) { return map((last = tracer_.footAt(trace, t)).uv); };
    const auto isClose = [&](const glm::dvec2& a, const glm::dvec2& b) {
      return glm::length((a - b) * last.speed) <= tolerance;
    };
    const Curve2 curve = fitCurve(path, breaksOf(trace, map), isClose);
    return trace.samples.back().t > trace.samples.front().t ? curve : curve.reversed();
  }

 private:
  double toleranceOf(const Trace& trace) const {
    return std::clamp(trace.deviation / 4, leastTolerance_, 1e-6 * size_);
  }

  /// The parameters at which the trim curve is not smooth: the edge's knots, and where it crosses an arc's joint.
  std::vector<double> breaksOf(const Trace& trace, const DomainMap& map) const {
    const auto [from, to] = std::minmax(trace.samples.front().t, trace.samples.back().t);
    std::vector<double> breaks = tracer_.curveOf(trace).knots.breaks(from, to);
    for (const TraceSample& sample : trace.samples) {
      if (sample.isBreak) breaks.push_back(sample.t);
    }
    for (int axis = 0; axis < 2; ++axis) {
      const std::vector<double> joints = map.arcs[axis].value_or(ArcParameter{0, 1}).joints();
      for (int joint = 1; joint + 1 < sizeOf(joints); ++joint) {
        for (int i = 0; i + 1 < sizeOf(trace.samples); ++i) {
          if ((trace.samples[i].uv[axis] < joints[joint]) != (trace.samples[i + 1].uv[axis] < joints[joint]))
            breaks.push_back(tracer_.crossing(trace, i, axis, joints[joint]).t);
        }
      }
    }
    std::ranges::sort(breaks);
    const double slack = 1e-7 * (to - from);
    breaks.erase(std::unique(breaks.begin(), breaks.end(), [&](double a, double b) { return b - a <= slack; }),
                 breaks.end());
    breaks.back() = to;
    return breaks;
  }

  const Tracer& tracer_;
  double size_;
  double leastTolerance_;
};

/// A patch of a torus between two of its isolines, with neighbours all round and a loop that the file calls outer. Some
/// writers give such a fillet the wrong normal, which would keep the rest of the torus.
bool isFillet(const SourceFace& source, const std::vector<TraceLoop>& loops) {
  const auto isIsoline = [](const Trace& trace) {
    const glm::dvec2 size = trace.bounds().size();
    return std::min(size.x, size.y) <= 1e-3 * std::max(size.x, size.y);
  };
  return source.surface.kind == SurfaceKind::torus && source.isEnclosed && loops.size() == 1 &&
         std::ranges::count_if(loops.front(), isIsoline) >= 2;
}

MappedSurface surfaceUnder(const Carrier& carrier, const std::vector<TraceLoop>& loops) {
  Box2 reached, domain;
  for (const TraceLoop& loop : loops) {
    for (const Trace& trace : loop) {
      const Box2 box = trace.bounds();
      reached.add(box);
      // A curve can bulge out between its samples.
      domain.add(box.grown(trace.samples.size() > 2 ? 0.15 * box.size() : glm::dvec2(0)));
    }
  }
  for (int axis = 0; axis < 2; ++axis) {
    const double period = carrier.period(axis);
    if (period == 0) continue;
    // A face that goes right round needs no more than one turn.
    const double spare = std::abs(reached.size()[axis] - period) < 1e-6 * period ? 0 : 0.03 * period;
    domain.min[axis] = std::max(domain.min[axis], reached.min[axis] - spare);
    domain.max[axis] = std::min(domain.max[axis], reached.max[axis] + spare);
  }
  return carrier.surfaceOver(domain, reached);
}

void trimCurved(SourceFace& source, std::span<const Edge> edges, const SourceTolerances& tolerances,
                TrimmedFace& result) {
  const double size = boundsOfEdges(source.loops, edges).diagonal();
  const double reach = size > 0 ? std::clamp(tolerances.uncertainty, 1e-5 * size, 1e-3 * size) : tolerances.uncertainty;
  if (std::optional<ExactForm>& form = source.surface.form;
      form && source.surface.kind == SurfaceKind::sphere && grazesAPole(*form, source.loops, edges, reach))
    turnPolesAway(*form, source.loops, edges);
  const Carrier carrier(source.surface, reach);
  const Tracer tracer(carrier, edges);
  const std::vector<int> seams = seamEdgesOf(source.loops);
  std::vector<TraceLoop> loops;
  double deviation = 0;
  glm::dvec2 speed(1e-300);
  for (const std::vector<EdgeUse>& uses : source.loops) {
    TraceLoop& loop = loops.emplace_back(tracer.follow(uses));
    if (result.face.reversed) std::ranges::reverse(loop);
    for (Trace& trace : loop) {
      if (result.face.reversed) trace.reverse();
      trace.seam = std::ranges::binary_search(seams, trace.edge);
      deviation = std::max(deviation, trace.deviation);
      speed = glm::max(speed, trace.speed);
    }
  }
  requireOnSurface(deviation, tolerances);
  const bool trustsDirection = !source.surface.hasDoubtfulNormal && !isFillet(source, loops);
  loops = layOut(tracer, std::move(loops), trustsDirection);
  if (std::ranges::all_of(loops, [](const TraceLoop& loop) { return signedAreaOf(loop) == 0; }))
    throw Doubt("its boundary encloses nothing");
  const TrimFitter fitter(tracer, size, tolerances.uncertainty);
  const auto staysCrooked = [&](TraceLoop loop) {
    for (Trace& trace : loop) fitter.straighten(trace);
    return hasCrookedSeam(carrier, loop);
  };
  if (source.replacesCrookedSeam && !seams.empty() && std::ranges::any_of(loops, staysCrooked))
    loops = cutOpen(tracer, std::move(loops));
  for (TraceLoop& loop : loops) {
    for (Trace& trace : loop) fitter.straighten(trace);
  }
  MappedSurface mapped = surfaceUnder(carrier, loops);
  for (const TraceLoop& traces : loops) {
    TrimLoop& loop = result.face.loops.emplace_back();
    loop.reserve(traces.size());
    for (const Trace& trace : traces) {
      loop.push_back({fitter.fit(trace, mapped.map), trace.edge, trace.seam});
      result.spans.emplace_back(trace.samples.front().t, trace.samples.back().t);
    }
    snapJoints(loop, glm::min(1e-6 * size / speed, 1e-4 * mapped.surface.domain().size()));
  }
  // The two sides of a seam can be listed in either order, so a loop with one says nothing.
  result.runsBackwards = seams.empty() && runsClockwise(result.face.loops, false);
  result.face.surface = std::move(mapped.surface);
  result.face.tolerance = std::max(result.face.tolerance, 2 * deviation);
}

}  // namespace

Box3 boundsOfEdges(const EdgeLoops& loops, std::span<const Edge> edges) {
  Box3 bounds;
  for (const std::vector<EdgeUse>& loop : loops) {
    for (const EdgeUse& use : loop) {
      for (const glm::dvec4& point : edges[use.edge].curve.spline.points) bounds.add(glm::dvec3(point));
    }
  }
  return bounds;
}

TrimmedFace trimFace(SourceFace source, std::span<const Edge> edges, const SourceTolerances& tolerances) {
  TrimmedFace result;
  Face& face = result.face;
  face.kind = source.surface.kind;
  face.reversed = source.reversed != source.surface.flipped;
  face.tolerance = std::max(face.tolerance, requireClosedLoops(source.loops, edges, tolerances.widestGap));
  if (source.surface.form && face.kind == SurfaceKind::plane) {
    trimPlane(source, *source.surface.form, edges, tolerances, result);
  } else {
    trimCurved(source, edges, tolerances, result);
  }
  face.form = std::move(source.surface.form);
  return result;
}

}  // namespace trimlab

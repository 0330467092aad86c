#include "core/brep/layout.hpp"

#include <cmath>
#include <map>

#include "core/brep/seams.hpp"

namespace trimlab {
namespace {

Box2 boundsOfLoop(const TraceLoop& loop) {
  Box2 box;
  for (const Trace& trace : loop) box.add(trace.bounds());
  return box;
}

void shiftLoop(TraceLoop& loop, const glm::dvec2& offset) {
  for (Trace& trace : loop) trace.shift(offset);
}

/// Where `next` has to start, if the loop runs along a pole from the end of `last` with the face on its left.
glm::dvec2 startBeyondPole(const Carrier& carrier, const Pole& pole, const Trace& last, const Trace& next) {
  const int free = 1 - pole.axis;
  const double period = carrier.period(free);
  if (period == 0) return next.start();
  const double way = (pole.axis == 1) == (pole.end == 0) ? 1 : -1;
  double turn = way * (next.start()[free] - last.end()[free]) / period;
  turn -= std::floor(turn);
  // They meet at no angle: either they are the two sides of a seam, or they form a cusp.
  if (std::min(turn, 1 - turn) < 1e-4) {
    const bool isSeam =
        last.edge == next.edge || last.bounds().size()[free] + next.bounds().size()[free] < 1e-3 * period;
    turn += (isSeam ? 1 : 0) - std::round(turn);
  }
  glm::dvec2 start = next.start();
  start[free] = last.end()[free] + way * turn * period;
  return start;
}

/// Moves each trace into the period of the one before, and bridges the poles. Returns whether the loop then closes.
bool unwind(const Carrier& carrier, TraceLoop& loop) {
  // A joint at a pole becomes the last, where it takes up whatever is left to close the loop.
  for (int i = 0; i < sizeOf(loop); ++i) {
    if (poleBetween(loop[(i + sizeOf(loop) - 1) % sizeOf(loop)], loop[i]) == Trace::noPole) continue;
    std::rotate(loop.begin(), loop.begin() + i, loop.end());
    break;
  }
  TraceLoop joined;
  joined.reserve(loop.size() + 2);
  const auto bridge = [&](const glm::dvec2& to) {
    const glm::dvec2 from = joined.back().end();
    if (glm::any(glm::greaterThan(glm::abs(to - from), 1e-9 * carrier.range().size())))
      joined.push_back(traceAlongRim(from, to, true));
  };
  for (Trace& next : loop) {
    const int pole = joined.empty() ? Trace::noPole : poleBetween(joined.back(), next);
    if (pole != Trace::noPole) {
      const glm::dvec2 start = startBeyondPole(carrier, carrier.poles()[pole], joined.back(), next);
      next.shift(carrier.beside(next.start(), start) - next.start());
      bridge(next.start());
    } else if (!joined.empty()) {
      next.shift(carrier.beside(next.start(), joined.back().end()) - next.start());
    }
    joined.push_back(std::move(next));
  }
  const glm::dvec2 start = joined.front().start();
  const bool endsAtPole = poleBetween(joined.back(), joined.front()) != Trace::noPole;
  const bool closes = endsAtPole || carrier.beside(start, joined.back().end()) == start;
  if (endsAtPole) bridge(start);
  loop = std::move(joined);
  return closes;
}

/// Whether the loop has an edge on two sides of the domain, so that it goes right round the surface.
bool hasItsOwnSeam(const Carrier& carrier, const TraceLoop& loop) {
  std::map<int, glm::dvec2> centres;
  for (const Trace& trace : loop) {
    if (!trace.seam || trace.edge == TrimCurve::noEdge) continue;
    const glm::dvec2 centre = trace.bounds().centre();
    const glm::dvec2 other = centres.try_emplace(trace.edge, centre).first->second;
    if (carrier.beside(centre, other) != centre) return true;
  }
  return false;
}

bool encloses(const TraceLoop& loop, const glm::dvec2& point) {
  bool inside = false;
  glm::dvec2 from = loop.back().end();
  for (const Trace& trace : loop) {
    for (const TraceSample& sample : trace.samples) {
      const glm::dvec2 to = sample.uv;
      if ((from.y < point.y) != (to.y < point.y) && (cross2(to - from, point - from) > 0) == (to.y > from.y))
        inside = !inside;
      from = to;
    }
  }
  return inside;
}

/// Moves a hole into the period in which the outer loop holds it. Returns whether there is one.
bool moveInside(const Carrier& carrier, TraceLoop& hole, const TraceLoop& outer, const Box2& outerBox) {
  const glm::dvec2 centre = boundsOfLoop(hole).centre();
  shiftLoop(hole, carrier.beside(centre, outerBox.centre()) - centre);
  const Box2 box = boundsOfLoop(hole);
  for (int axis = 0; axis < 2; ++axis) {
    const double period = carrier.period(axis);
    if (period == 0) continue;
    // A face such as a thread spans several periods.
    const int turns = static_cast<int>(std::min(outerBox.size()[axis] / period - 0.01, 1e3));
    for (int turn = -turns; turn <= turns && turns > 0; ++turn) {
      glm::dvec2 offset(0);
      offset[axis] = turn * period;
      if (!encloses(outer, box.centre() + offset)) continue;
      shiftLoop(hole, offset);
      return true;
    }
    if (box.min[axis] < outerBox.min[axis] - 0.01 * period || box.max[axis] > outerBox.max[axis] + 0.01 * period)
      return false;
  }
  return true;
}

/// The usual case: one loop closes in the plane, and holds the others.
bool layOutWithinOneLoop(const Carrier& carrier, std::vector<TraceLoop>& loops, bool trustsDirection) {
  int outer = 0;
  double outerArea = 0;
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    if (!unwind(carrier, loops[loop])) return false;
    const double area = signedAreaOf(loops[loop]);
    if (std::abs(area) <= std::abs(outerArea)) continue;
    outer = loop;
    outerArea = area;
  }
  if (carrier.period(0) == 0 && carrier.period(1) == 0) return true;
  const bool hasSeam = hasItsOwnSeam(carrier, loops[outer]);
  // No face is larger than its surface. The sides of one seam are swapped, so that a hole on the other became a bulge.
  if (const double whole = carrier.period(0) * carrier.period(1); whole > 0 && std::abs(outerArea) > whole * (1 + 1e-5))
    return false;
  if (!hasSeam && std::ranges::all_of(loops[outer], &Trace::seam)) return false;
  if (!hasSeam && outerArea <= 0 && carrier.isClosed() && trustsDirection) return false;
  const glm::dvec2 centre = boundsOfLoop(loops[outer]).centre();
  shiftLoop(loops[outer], carrier.beside(centre, carrier.range().centre()) - centre);
  const Box2 outerBox = boundsOfLoop(loops[outer]);
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    if (loop != outer && !moveInside(carrier, loops[loop], loops[outer], outerBox)) return false;
  }
  return true;
}

}  // namespace

bool hasCrookedSeam(const Carrier& carrier, const TraceLoop& loop) {
  const auto overlapsAlong = [&](int axis) {
    return carrier.period(axis) > 0 && boundsOfLoop(loop).size()[axis] >= (1 + 1e-6) * carrier.period(axis);
  };
  return hasItsOwnSeam(carrier, loop) && (overlapsAlong(0) || overlapsAlong(1));
}

double signedAreaOf(const TraceLoop& loop) {
  double twice = 0;
  const glm::dvec2 origin = loop.front().start();
  glm::dvec2 from(0);
  for (const Trace& trace : loop) {
    for (const TraceSample& sample : trace.samples) {
      twice += cross2(from, sample.uv - origin);
      from = sample.uv - origin;
    }
  }
  return twice / 2;
}

std::vector<TraceLoop> layOut(const Tracer& tracer, std::vector<TraceLoop> loops, bool trustsDirection) {
  std::erase_if(loops, [](const TraceLoop& loop) { return loop.empty(); });
  if (!loops.empty() && layOutWithinOneLoop(tracer.carrier(), loops, trustsDirection)) return loops;
  return cutOpen(tracer, std::move(loops));
}

}  // namespace trimlab

// Two faces that pass through each other without being neighbours there leave every loop sound. To find that, wires
// are laid on each face, along its edges and its isolines, and followed to where they change sides of the other's
// surface. An overlap that slips between the wires of both faces is not found.
#include <fmt/core.h>

#include <mutex>

#include "core/nurbs/paths.hpp"
#include "core/solid/checks.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// A stretch of a curve on a face that is about straight.
struct WireSpan {
  const SpacePath* path;
  glm::dvec2 parameters;
  std::array<glm::dvec3, 2> ends;

  double length() const { return glm::distance(ends[0], ends[1]); }
  Box3 bounds() const { return Box3::around(ends[0], ends[1]).grown(glm::dvec3(0.15 * length())); }
  std::array<WireSpan, 2> halves() const {
    const double t = (parameters.x + parameters.y) / 2;
    const glm::dvec3 middle = (*path)(t);
    return {WireSpan{path, {parameters.x, t}, {ends[0], middle}}, WireSpan{path, {t, parameters.y}, {middle, ends[1]}}};
  }
};

struct Wire {
  SpacePath path;
  std::vector<double> parameters;
  std::vector<glm::dvec3> points;
  /// It may pass over a hole in its face between two of its points.
  bool mayLeaveFace = false;

  Wire(SpacePath along, std::vector<double> samples) : path(std::move(along)), parameters(std::move(samples)) {
    std::ranges::transform(parameters, std::back_inserter(points), path);
  }
};

Box3 hullOf(const Curve3& curve) {
  Box3 box;
  for (const glm::dvec4& point : curve.points) box.add(glm::dvec3(point));
  return box;
}

/// The stretches of a line of constant v that lie in the face.
void addIsoline(const Face& face, const CompiledFace& compiled, double v, const std::vector<double>& us,
                std::vector<Wire>& wires) {
  const std::vector<double> intercepts = compiled.loops.interceptsAt(v);
  for (int exit = 1; exit < sizeOf(intercepts); exit += 2) {
    const double from = intercepts[exit - 1], to = intercepts[exit];
    std::vector<double> samples{from};
    std::ranges::copy_if(us, std::back_inserter(samples), [&](double u) { return u > from && u < to; });
    samples.push_back(to);
    wires.emplace_back([&face, v](double u) { return face.surface.at({u, v}); }, std::move(samples));
  }
}

/// A face as both the wires on it and the obstacle to another's.
class WiredFace {
 public:
  WiredFace(const Draft& draft, int id, const ImplicitSurface& surface, const Box3& zone)
      : face_(draft.faceOf(id)), compiled_(draft.compiledOf(id)), surface_(surface) {
    for (const EdgeLoop& loop : draft.loopsOf(id)) {
      for (const EdgeUse& use : loop) {
        const Curve3& curve = draft.edges()[use.edge].curve.spline;
        if (!hullOf(curve).touches(zone)) continue;
        edges_.push_back(&curve);
        wires_.emplace_back([&curve](double t) { return curve.at(t); },
                            sampleParameters(curve.knots, curve.knots.degree == 1 ? 1 : 2));
      }
    }
    if (surface_.kind() != SurfaceKind::plane) addIsolines();
  }

  const Face& face() const { return face_; }
  const ImplicitSurface& surface() const { return surface_; }
  const std::vector<Wire>& wires() const { return wires_; }

  /// Of the patches that have some of the face, within a box.
  std::vector<Box3> boxesWithin(const Box3& box, double margin) const {
    std::vector<Box3> boxes;
    for (const Patch& patch : compiled_.grid.patches) {
      const Box3 part = patch.bounds.grown(glm::dvec3(margin)).intersection(box);
      if (patch.coverage != Coverage::empty && !part.empty()) boxes.push_back(part);
    }
    return boxes;
  }

  /// Whether a point of the surface is one of the face.
  bool holds(const glm::dvec3& point, double reach) const {
    std::call_once(hasOwn_, [&] { own_ = std::make_unique<ImplicitSurface>(SidedSurface::splineOf(face_), 0); });
    const Contact contact = own_->contactOf(point);
    return contact.distance <= reach && isInside(contact.uv);
  }

  /// Whether the point is near an edge that the two faces have in common.
  bool adjoinsAt(const WiredFace& other, const glm::dvec3& point, double reach) const {
    return std::ranges::any_of(edges_, [&](const Curve3* curve) {
      if (std::ranges::count(other.edges_, curve) == 0) return false;
      const SpacePath path = [&](double t) { return curve->at(t); };
      return glm::distance(path(nearestParameter(path, point, sampleParameters(curve->knots, 2, 8))), point) <= reach;
    });
  }

 private:
  bool isInside(const glm::dvec2& uv) const {
    const std::vector<double> intercepts = compiled_.loops.interceptsAt(uv.y);
    return (std::ranges::lower_bound(intercepts, uv.x) - intercepts.begin()) % 2 == 1;
  }

  void addIsolines() {
    constexpr int rows = 8, steps = 12;
    const Box2 domain = compiled_.grid.domain();
    const std::vector<double> us = sampleParameters(KnotVector::bezier(1, domain.min.x, domain.max.x), 2 * steps);
    for (int row = 0; row < rows; ++row)
      addIsoline(face_, compiled_, between(domain.min.y, domain.max.y, (row + 0.5) / rows), us, wires_);
    // Lines of constant u run from row to row, where both rows are in the face.
    std::vector<std::pair<double, std::vector<double>>> lines;
    for (int step = 0; step <= steps; ++step) {
      const double v = between(domain.min.y, domain.max.y, std::clamp(1.0 * step / steps, 1e-3, 1 - 1e-3));
      lines.emplace_back(v, compiled_.loops.interceptsAt(v));
    }
    for (int column = 1; column < sizeOf(us); ++column) {
      const double u = (us[column - 1] + us[column]) / 2;
      std::vector<double> run;
      for (const auto& [v, intercepts] : lines) {
        const bool isIn = (std::ranges::lower_bound(intercepts, u) - intercepts.begin()) % 2 == 1;
        if (isIn) run.push_back(v);
        if ((!isIn || v == lines.back().first) && run.size() > 1)
          wires_.emplace_back([this, u](double t) { return face_.surface.at({u, t}); }, run).mayLeaveFace = true;
        if (!isIn) run.clear();
      }
    }
  }

  const Face& face_;
  const CompiledFace& compiled_;
  const ImplicitSurface& surface_;
  std::vector<Wire> wires_;
  std::vector<const Curve3*> edges_;
  mutable std::once_flag hasOwn_;
  mutable std::unique_ptr<ImplicitSurface> own_;
};

/// Follows the wires of one face within a box, and looks for where they pass through another face.
class WireFollower {
 public:
  WireFollower(const WiredFace& own, const WiredFace& obstacle, const Box3& box, double noise)
      : own_(own),
        obstacle_(obstacle),
        box_(box),
        boxes_(obstacle.boxesWithin(box, noise)),
        noise_(noise),
        shortest_(box.diagonal() / 24) {}

  bool findsPassage() {
    for (const Wire& wire : own_.wires()) {
      if (boxes_.empty()) break;
      last_.reset();
      hint_.reset();
      mayLeaveFace_ = wire.mayLeaveFace;
      for (int i = 1; i < sizeOf(wire.points); ++i) {
        if (follow({&wire.path, {wire.parameters[i - 1], wire.parameters[i]}, {wire.points[i - 1], wire.points[i]}}, 0))
          return true;
      }
    }
    return false;
  }

 private:
  struct Sample {
    glm::dvec3 point{1e300};
    double height = 0;
  };

  double heightAt(const glm::dvec3& point) {
    const Contact contact = obstacle_.surface().contactOf(point, hint_);
    hint_ = contact.uv;
    return contact.height;
  }

  /// A span shares its ends with its neighbours and its halves.
  double heightAtEnd(const glm::dvec3& point) {
    const auto known = std::ranges::find(recent_, point, &Sample::point);
    if (known != recent_.end()) return known->height;
    return (recent_[samples_++ % recent_.size()] = {point, heightAt(point)}).height;
  }

  bool follow(const WireSpan& span, int depth) {
    constexpr int deepest = 8;
    const Box3 bounds = span.bounds();
    if (!bounds.touches(box_) || std::ranges::none_of(boxes_, [&](const Box3& box) { return box.touches(bounds); })) {
      last_.reset();
      hint_.reset();
      return false;
    }
    const glm::dvec2 heights{heightAtEnd(span.ends[0]), heightAtEnd(span.ends[1])};
    const double room = std::abs(heights.x) + std::abs(heights.y);
    // A straight span whose ends are on one side of a plane stays there.
    const double dip = obstacle_.surface().kind() == SurfaceKind::plane ? 0.3 * span.length() : span.length();
    if (room < dip && span.length() > shortest_ && depth < deepest && (room > 2 * noise_ || depth == 0)) {
      const std::array<WireSpan, 2> halves = span.halves();
      return follow(halves[0], depth + 1) || follow(halves[1], depth + 1);
    }
    return visit(*span.path, span.parameters.x, heights.x) || visit(*span.path, span.parameters.y, heights.y);
  }

  /// A height within the noise is on neither side, as at an edge that the faces share.
  bool visit(const SpacePath& path, double t, double height) {
    if (std::abs(height) <= noise_) return false;
    const std::optional<glm::dvec2> before = std::exchange(last_, glm::dvec2(t, height));
    if (!before || (before->y > 0) == (height > 0)) return false;
    double from = before->x, to = t;
    for (int halving = 0; halving < 24; ++halving) {
      const double middle = (from + to) / 2;
      ((heightAt(path(middle)) > 0) == (height > 0) ? to : from) = middle;
    }
    const glm::dvec3 point = path(from);
    if (!box_.contains(point) || !obstacle_.holds(point, noise_)) return false;
    // A wire that leaves its face over an edge passes through the neighbour there.
    return !mayLeaveFace_ || (own_.holds(point, noise_) && !own_.adjoinsAt(obstacle_, point, 2 * noise_));
  }

  const WiredFace& own_;
  const WiredFace& obstacle_;
  Box3 box_;
  /// The obstacle is within these.
  std::vector<Box3> boxes_;
  double noise_;
  double shortest_;
  bool mayLeaveFace_ = false;
  /// The parameter and the height of the last point that was on one side.
  std::optional<glm::dvec2> last_;
  std::optional<glm::dvec2> hint_;
  std::array<Sample, 8> recent_;
  std::size_t samples_ = 0;
};

/// Holds what is new of a touched face.
Box3 changedZoneOf(const Draft& draft, const DraftFace& touched) {
  if (touched.isReshaped) return touched.compiled->bounds;
  Box3 zone;
  for (const EdgeLoop& loop : touched.loops) {
    for (const EdgeUse& use : loop) {
      if (!draft.changedEdges().contains(use.edge)) continue;
      zone.add(hullOf(draft.edges()[use.edge].curve.spline));
      if (use.edge < sizeOf(draft.solid().edges())) zone.add(hullOf(draft.solid().edges()[use.edge].curve.spline));
    }
  }
  return zone.intersection(touched.compiled->bounds);
}

}  // namespace

void requireRoom(const Draft& draft) {
  const glm::dvec3 margin(draft.solid().leastFeature());
  Box3 all;
  std::map<int, Box3> zones;
  for (const auto& [id, touched] : draft.touched()) all.add(zones[id] = changedZoneOf(draft, touched).grown(margin));
  std::vector<std::tuple<int, int, Box3>> pairs;
  std::map<int, std::unique_ptr<WiredFace>> wired;
  for (const int other : draft.faces()) {
    const Box3 bounds = draft.compiledOf(other).bounds.grown(margin);
    for (auto zone = zones.begin(); zone != zones.end() && bounds.touches(all); ++zone) {
      const Box3 box = zone->second.intersection(bounds);
      if (zone->first == other || box.empty()) continue;
      pairs.emplace_back(zone->first, other, box);
      for (const int id : {zone->first, other}) wired[id];
    }
  }
  // The solid makes its surfaces when they are first asked for, which threads must not do.
  std::vector<std::pair<int, const ImplicitSurface*>> faces;
  faces.reserve(wired.size());
  for (const auto& [id, unmade] : wired) faces.emplace_back(id, &draft.surfaceOf(id));
  forEachInParallel(sizeOf(faces), [&](int index) {
    const auto [id, surface] = faces[index];
    wired.at(id) = std::make_unique<WiredFace>(draft, id, *surface, all);
  });
  std::vector<std::uint8_t> collides(pairs.size());
  forEachInParallel(sizeOf(pairs), [&](int index) {
    const auto& [own, other, box] = pairs[index];
    const WiredFace &first = *wired.at(own), &second = *wired.at(other);
    const double noise = margin.x + 2 * (first.face().tolerance + second.face().tolerance);
    collides[index] = WireFollower(first, second, box, noise).findsPassage() ||
                      WireFollower(second, first, box, noise).findsPassage();
  });
  if (const auto first = std::ranges::find(collides, 1); first != collides.end()) {
    const auto& [own, other, box] = pairs[first - collides.begin()];
    throw Refusal(fmt::format("'{}' would run into '{}'", draft.faceOf(own).name, draft.faceOf(other).name));
  }
}

}  // namespace trimlab

#include "core/solid/healing.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/solid/draft.hpp"
#include "core/solid/intersection.hpp"
#include "core/support/disjoint_sets.hpp"

namespace trimlab {
namespace {

EdgeUse opposite(const EdgeUse& use) { return {use.edge, !use.forward}; }

/// An edge that stays, and runs into the feature.
struct LooseEnd {
  /// It runs towards the end.
  EdgeUse use;
  int vertex;
  glm::dvec3 heading;
  /// The faces to its left and its right.
  int left;
  int right;
  bool isTied = false;
};

/// The one line or arc that two make, if they do. The second starts where the first ends.
std::optional<SpaceCurve> continuation(const SpaceCurve& first, const SpaceCurve& second, double tolerance) {
  const glm::dvec3 start = first.spline.startPoint(), chord = second.spline.endPoint() - start;
  if (first.isLine() && second.isLine() &&
      glm::length(glm::cross(first.spline.endPoint() - start, chord)) < tolerance * glm::length(chord))
    return SpaceCurve{Curve3::line(start, start + chord)};
  if (!first.arc || !second.arc) return std::nullopt;
  EllipticArc arc = *first.arc;
  arc.to += second.arc->to - second.arc->from;
  if (glm::length(chord) <= tolerance) arc.to = arc.from + 2 * std::numbers::pi;
  const glm::dvec3 middle = probeOf(second.spline)[0];
  const double angle = arc.angleOf(middle);
  const SpaceCurve whole = SpaceCurve::of(arc);
  const bool isOne =
      glm::distance(whole.spline.endPoint(), start + chord) <= tolerance &&
      glm::distance(arc.centre + std::cos(angle) * arc.axisX + std::sin(angle) * arc.axisY, middle) <= tolerance;
  return isOne ? std::optional(whole) : std::nullopt;
}

class Healer {
 public:
  Healer(const Solid& solid, const std::set<int>& faces)
      : solid_(solid), faces_(faces), draft_(solid), merged_(solid.origin().faceCount) {}

  ModelChange run() {
    for (const int face : faces_) {
      hosts_.merge(solid_.neighboursOf(face));
      draft_.removeFace(face);
    }
    std::erase_if(hosts_, [&](int face) { return faces_.contains(face); });
    for (const int host : hosts_) findLooseEnds(host);
    for (LooseEnd& end : ends_) bridge(end);
    for (LooseEnd& end : ends_) rebuildCorner(end);
    chainLoops();
    for (const LooseEnd& end : ends_) joinEdgesAt(end.vertex);
    return draft_.finish();
  }

 private:
  [[noreturn]] void refuse(int face) const {
    throw Refusal(fmt::format("it has taken so much of '{}' that the solid cannot be closed over it",
                              solid_.face(face).face.name));
  }

  EdgeUse& nextOf(const EdgeUse& use) { return next_[{use.edge, use.forward}]; }
  int endOf(const EdgeUse& use) const { return draft_.edges()[use.edge].vertices[use.forward ? 1 : 0]; }
  SpaceCurve curveOf(const EdgeUse& use) const {
    const SpaceCurve& curve = draft_.edges()[use.edge].curve;
    return use.forward ? curve : curve.reversed();
  }
  const glm::dvec3& pointOf(const LooseEnd& end) const { return solid_.vertices()[end.vertex]; }
  double toleranceAt(const LooseEnd& end) const {
    return 2 * solid_.precision() + solid_.face(end.left).face.tolerance + solid_.face(end.right).face.tolerance;
  }

  void findLooseEnds(int host) {
    const auto goes = [&](const EdgeUse& use) { return faces_.contains(solid_.faceAcross(use)); };
    const SolidFace& face = solid_.face(host);
    for (int index = 0; index < sizeOf(face.loops); ++index) {
      const EdgeLoop& loop = face.loops[index];
      if (!face.isInner[index] && std::ranges::all_of(loop, goes)) refuse(host);
      for (int i = 0; i < sizeOf(loop); ++i) {
        if (goes(loop[i])) continue;
        uses_.emplace_back(host, loop[i]);
        nextOf(loop[i]) = loop[(i + 1) % loop.size()];
        if (!goes(nextOf(loop[i]))) continue;
        const Curve3 curve = curveOf(loop[i]).spline;
        const glm::dvec3 heading = glm::normalize(curve.derivatives(curve.knots.end(), 1)[1]);
        ends_.push_back({loop[i], endOf(loop[i]), heading, host, solid_.faceAcross(loop[i])});
        // Otherwise the hole has gone exactly through a corner.
        const auto stays = [&](int edge) {
          return !faces_.contains(solid_.facesAt(edge).x) && !faces_.contains(solid_.facesAt(edge).y);
        };
        if (std::ranges::count_if(solid_.edgesAt(ends_.back().vertex), stays) > 1) refuse(host);
      }
    }
  }

  /// Whether they are one face, or could be two pieces of one.
  bool areAlike(int first, int second) const {
    if (first == second || isAnalytic(solid_.implicit(first)->kind()))
      return first == second || solid_.shareSurface(first, second);
    return solid_.face(first).face.surface == solid_.face(second).face.surface;
  }

  template <class Accept>
  LooseEnd* nearestEnd(const LooseEnd& from, const Accept& accepts) {
    LooseEnd* nearest = nullptr;
    const auto distanceOf = [&](const LooseEnd& end) { return glm::distance(pointOf(end), pointOf(from)); };
    for (LooseEnd& end : ends_) {
      if (&end != &from && !end.isTied && accepts(end) &&
          (nearest == nullptr || distanceOf(end) < distanceOf(*nearest)))
        nearest = &end;
    }
    return nearest;
  }

  /// Continues the edge to a vertex, at which it arrives along `heading`.
  EdgeUse extend(LooseEnd& end, int vertex, const glm::dvec3& heading) {
    constexpr int steps = 16;
    const glm::dvec3 from = pointOf(end), to = draft_.vertices()[vertex];
    // With these handles, a cubic is close to the arc of a circle.
    const double turn = std::acos(std::clamp(glm::dot(end.heading, heading), -1.0, 1.0));
    const double handle = glm::distance(from, to) / 3 / std::pow(std::cos(turn / 4), 2);
    Curve3 guide{KnotVector::bezier(3, 0, 1),
                 {{from, 1}, {from + handle * end.heading, 1}, {to - handle * heading, 1}, {to, 1}}};
    if (std::optional<EllipticArc> arc = curveOf(end.use).arc) {
      arc->from = arc->to;
      arc->to += std::numbers::pi + std::remainder(arc->angleOf(to) - arc->to - std::numbers::pi, 2 * std::numbers::pi);
      guide = SpaceCurve::of(*arc).spline;
    }
    std::vector<glm::dvec3> guesses{from};
    for (int step = 1; step < steps; ++step)
      guesses.push_back(guide.at(between(guide.knots.start(), guide.knots.end(), 1.0 * step / steps)));
    guesses.push_back(to);
    std::optional<SpaceCurve> curve = Intersection(*solid_.implicit(end.left), *solid_.implicit(end.right),
                                                   toleranceAt(end), solid_.isSmooth(end.use.edge))
                                          .curveNear(guesses);
    if (!curve) refuse(end.left);
    const EdgeUse added{draft_.addEdge({std::move(*curve), {end.vertex, vertex}}), true};
    end.isTied = true;
    nextOf(end.use) = added;
    nextOf(opposite(added)) = opposite(end.use);
    return added;
  }

  /// Joins the end to the one that it was parted from, if that is there.
  void bridge(LooseEnd& end) {
    LooseEnd* other = nearestEnd(end, [&](const LooseEnd& each) {
      const glm::dvec3 way = pointOf(each) - pointOf(end);
      const bool isAhead = glm::dot(way, end.heading) > 0 && glm::dot(way, each.heading) < 0;
      return (isAhead || each.use.edge == end.use.edge) && areAlike(end.left, each.right) &&
             areAlike(end.right, each.left);
    });
    if (end.isTied || other == nullptr) return;
    const EdgeUse added = extend(end, other->vertex, -other->heading);
    other->isTied = true;
    nextOf(added) = opposite(other->use);
    nextOf(other->use) = opposite(added);
    merged_.unite(end.left, other->right);
    merged_.unite(end.right, other->left);
  }

  /// Where the ends' faces meet, by Newton's method.
  glm::dvec3 cornerOf(const std::vector<LooseEnd*>& ring) const {
    glm::dvec3 point(0);
    for (const LooseEnd* end : ring) point += pointOf(*end) / (1.0 * sizeOf(ring));
    for (int attempt = 0; attempt < 30; ++attempt) {
      glm::dmat3 matrix(1e-12);
      glm::dvec3 pull(0);
      for (const LooseEnd* end : ring) {
        const Contact contact = solid_.implicit(end->left)->contactOf(point);
        matrix += glm::outerProduct(contact.normal, contact.normal);
        pull -= contact.height * contact.normal;
        // Tangent faces do not say where on them the corner is; the edge between them does, if it is straight.
        if (!solid_.isSmooth(end->use.edge) || !curveOf(end->use).isLine()) continue;
        const glm::dvec3 aside = glm::cross(end->heading, contact.normal);
        matrix += glm::outerProduct(aside, aside);
        pull += glm::dot(pointOf(*end) - point, aside) * aside;
      }
      point += glm::inverse(matrix) * pull;
    }
    return point;
  }

  void rebuildCorner(LooseEnd& first) {
    if (first.isTied) return;
    std::vector<LooseEnd*> ring{&first};
    while (ring.size() < 3 || !areAlike(ring.back()->left, first.right)) {
      const LooseEnd& last = *ring.back();
      ring.push_back(nearestEnd(last, [&](const LooseEnd& each) {
        return areAlike(last.left, each.right) && std::ranges::count(ring, &each) == 0;
      }));
      if (ring.back() == nullptr) refuse(first.left);
    }
    const glm::dvec3 corner = cornerOf(ring);
    const int vertex = draft_.addVertex(corner);
    std::vector<EdgeUse> spokes;
    for (LooseEnd* end : ring) {
      const glm::dvec3 way = glm::normalize(corner - pointOf(*end));
      if (!(glm::dot(way, end->heading) > 0)) refuse(end->left);
      spokes.push_back(extend(*end, vertex, 2 * glm::dot(way, end->heading) * way - end->heading));
    }
    for (std::size_t i = 0; i < ring.size(); ++i) {
      nextOf(spokes[i]) = opposite(spokes[(i + 1) % ring.size()]);
      merged_.unite(ring[i]->left, ring[(i + 1) % ring.size()]->right);
    }
  }

  /// Of the pieces of a face, the one with the lowest id stays.
  void chainLoops() {
    std::map<int, int> keptOfRoot;
    for (const int host : hosts_) {
      if (keptOfRoot.try_emplace(merged_.root(host), host).second)
        draft_.touch(host).loops.clear();
      else
        draft_.removeFace(host);
    }
    for (const auto& [host, first] : uses_) {
      EdgeLoop loop;
      for (auto link = next_.find({first.edge, first.forward}); link != next_.end();) {
        loop.push_back({link->first.first, link->first.second});
        const EdgeUse next = link->second;
        next_.erase(link);
        link = next_.find({next.edge, next.forward});
      }
      if (!loop.empty()) draft_.touch(keptOfRoot.at(merged_.root(host))).loops.push_back(std::move(loop));
    }
  }

  void joinEdgesAt(int vertex) {
    std::optional<EdgeUse> joined;
    for (const int host : hosts_) {
      if (draft_.isRemoved(host)) continue;
      for (EdgeLoop& loop : draft_.touch(host).loops) {
        for (int i = 0; i < sizeOf(loop) && loop.size() > 1; ++i) {
          const int after = (i + 1) % sizeOf(loop);
          if (endOf(loop[i]) != vertex || loop[i].edge == loop[after].edge) continue;
          if (joined) {
            loop[i] = opposite(*joined);
          } else {
            std::optional<SpaceCurve> curve =
                continuation(curveOf(loop[i]), curveOf(loop[after]), 10 * solid_.precision());
            if (!curve) return;
            joined =
                loop[i] = {draft_.addEdge({std::move(*curve), {endOf(opposite(loop[i])), endOf(loop[after])}}), true};
          }
          loop.erase(loop.begin() + after);
          if (after < i) --i;
        }
      }
    }
  }

  const Solid& solid_;
  const std::set<int>& faces_;
  Draft draft_;
  /// The faces round the feature, and which of them become one.
  std::set<int> hosts_;
  DisjointSets merged_;
  /// What stays of their loops: each use with its face, and for each use the one that follows it.
  std::vector<std::pair<int, EdgeUse>> uses_;
  std::map<std::pair<int, bool>, EdgeUse> next_;
  std::vector<LooseEnd> ends_;
};

}  // namespace

ModelChange removeFeature(const Solid& solid, const std::set<int>& faces) { return Healer(solid, faces).run(); }

}  // namespace trimlab

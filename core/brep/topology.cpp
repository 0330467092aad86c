#include "core/brep/topology.hpp"

#include <unordered_map>

#include "core/compile/inner_loops.hpp"
#include "core/nurbs/paths.hpp"
#include "core/support/disjoint_sets.hpp"

namespace trimlab {
namespace {

/// A trim curve on its surface.
struct CurveInSpace {
  const Surface& surface;
  const Curve2& curve;

  glm::dvec3 operator()(double t) const { return surface.at(curve.at(t)); }
  glm::dvec3 atShare(double share) const { return (*this)(between(curve.knots.start(), curve.knots.end(), share)); }
  /// Enough to meet each control point's reach.
  std::vector<double> samples() const {
    return sampleParameters(curve.knots, 2, std::min(2 * std::max(surface.count(0), surface.count(1)), 200));
  }
};

bool liesAlong(const CurveInSpace& first, const CurveInSpace& second, double reach) {
  const std::vector<double> others = second.samples();
  return std::ranges::all_of(first.samples(), [&](double t) {
    const glm::dvec3 point = first(t);
    return glm::distance(point, second(nearestParameter(second, point, others))) <= reach;
  });
}

int openSidesOfMeshes(const Model& model, const std::vector<int>& faces) {
  using Position = std::array<double, 3>;
  std::vector<std::pair<Position, Position>> sides;
  for (const int face : faces) {
    const Rare<TriangleMesh>& mesh = model.faces[face].mesh;
    for (int corner = 0; mesh && corner < 3 * sizeOf(mesh->triangles); ++corner) {
      const glm::ivec3& triangle = mesh->triangles[corner / 3];
      const glm::dvec3 &from = mesh->points[triangle[corner % 3]], &to = mesh->points[triangle[(corner + 1) % 3]];
      sides.emplace_back(std::minmax(Position{from.x, from.y, from.z}, Position{to.x, to.y, to.z}));
    }
  }
  std::ranges::sort(sides);
  int open = 0;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (i + 1 < sides.size() && sides[i] == sides[i + 1])
      ++i;
    else
      ++open;
  }
  return open;
}

class TopologyBuilder {
 public:
  TopologyBuilder(const Model& model, const Part& part, Topology& topology)
      : model_(model), part_(part), topology_(topology), sides_(topology.sides) {}

  void build(const std::vector<int>& faces) {
    Box3 bounds;
    for (const int face : faces) {
      topology_.tolerance = std::max(topology_.tolerance, model_.faces[face].tolerance);
      if (!model_.faces[face].mesh) addFace(face);
    }
    for (const SideFacts& facts : facts_) bounds.add(Box3::around(facts.ends[0], facts.ends[1]));
    for (const int face : faces)
      bounds.add(model_.faces[face].surface.at(model_.faces[face].surface.domain().centre()));
    reach_ = 2 * topology_.tolerance + 1e-6 * bounds.diagonal();
    size_ = bounds.diagonal();
    groupByNumber();
    sewTheRest();
    for (SharedEdge& edge : topology_.edges) {
      orientSides(edge);
      topology_.openEdges += sizeOf(edge.sides) % 2;
    }
    findVertices();
    topology_.openEdges += openSidesOfMeshes(model_, faces);
  }

 private:
  struct SideFacts {
    std::array<glm::dvec3, 2> ends;
    int number;
    bool seam;
    /// It only spans a gap in the domain between two edges that meet.
    bool isJoint = false;
  };

  CurveInSpace inSpace(int side) const { return {model_.faces[sides_[side].face].surface, *sides_[side].curve}; }

  void addSide(std::vector<int>& loop, int face, const Curve2& curve, int number, bool seam) {
    loop.push_back(sizeOf(sides_));
    sides_.push_back({face, &curve});
    const CurveInSpace path = inSpace(loop.back());
    facts_.push_back({{path.atShare(0), path.atShare(1)}, number, seam});
  }

  /// `isOwn` says that the loop is the face's, and so outlives this.
  std::vector<int> addLoop(int id, const TrimLoop& trims, bool isOwn) {
    const Face& face = model_.faces[id];
    std::vector<int> sides, loop;
    for (const TrimCurve& trim : trims) {
      if (trim.edge == TrimCurve::noEdge && trim.curve.knots.degree == 1 && trim.curve.points.size() > 2) {
        for (Curve2& line : trim.curve.bezierSegments())
          addSide(sides, id, topology_.madeCurves.emplace_back(std::move(line)), trim.edge, trim.seam);
      } else {
        addSide(sides, id, isOwn ? trim.curve : topology_.madeCurves.emplace_back(trim.curve), trim.edge, trim.seam);
      }
    }
    const double widest = std::max(2 * face.tolerance, 1e-5 * face.surface.controlBounds().diagonal());
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const int last = sides[i], next = sides[(i + 1) % sides.size()];
      loop.push_back(last);
      const glm::dvec2 from = sides_[last].curve->endPoint(), to = sides_[next].curve->startPoint();
      const auto isKnown = [&](int side) { return facts_[side].number != TrimCurve::noEdge || facts_[side].seam; };
      const double gap = glm::distance(facts_[last].ends[1], facts_[next].ends[0]);
      const bool meet = gap <= (isKnown(last) && isKnown(next) ? 100 * widest : widest);
      if (meet && glm::all(glm::lessThan(glm::abs(to - from), 0.01 * face.surface.domain().size()))) continue;
      // A gap counts as a straight line.
      addSide(loop, id, topology_.madeCurves.emplace_back(Curve2::line(from, to)), TrimCurve::noEdge, false);
      facts_.back().isJoint = meet && extentOf(loop.back()) <= 100 * widest;
    }
    return loop;
  }

  void addFace(int id) {
    const Face& face = model_.faces[id];
    const auto isLoose = [](const TrimCurve& trim) { return trim.edge == TrimCurve::noEdge && !trim.seam; };
    const bool isOwn = !face.loops.empty() && std::ranges::none_of(face.loops, [&](const TrimLoop& loop) {
      return std::ranges::any_of(loop, isLoose);
    });
    std::vector<TrimLoop> made;
    if (!isOwn)
      made = face.loops.empty() ? std::vector(1, rectangleLoop(face.surface.domain())) : loopsWithinDomain(face);
    FaceSides& added = topology_.faces.emplace_back(FaceSides{id});
    for (const TrimLoop& loop : isOwn ? face.loops : made) {
      if (!loop.empty()) added.loops.push_back(addLoop(id, loop, isOwn));
    }
  }

  static bool endsMeet(const std::array<glm::dvec3, 2>& first, const std::array<glm::dvec3, 2>& second, double reach) {
    const auto meet = [&](int end) {
      return glm::distance(first[0], second[end]) <= reach && glm::distance(first[1], second[1 - end]) <= reach;
    };
    return meet(0) || meet(1);
  }

  std::array<glm::dvec3, 2> endsOf(const SharedEdge& edge) const {
    return edge.curve != nullptr ? std::array{edge.curve->spline.startPoint(), edge.curve->spline.endPoint()}
                                 : facts_[edge.sides.front()].ends;
  }

  void join(int side, int edge) {
    sides_[side].edge = edge;
    topology_.edges[edge].sides.push_back(side);
  }

  /// A number whose curves have come apart, as in a file that was changed by hand, counts for nothing.
  void groupByNumber() {
    std::unordered_map<int, SharedEdge> groups;
    for (int side = 0; side < sizeOf(sides_); ++side) {
      const int number = facts_[side].number;
      if (number == TrimCurve::noEdge) continue;
      SharedEdge& group = groups[number];
      group.curve = number < sizeOf(part_.edges) ? &part_.edges[number].curve : nullptr;
      if ((group.curve == nullptr && group.sides.empty()) ||
          endsMeet(endsOf(group), facts_[side].ends, 10 * reach_ + 2e-3 * size_))
        group.sides.push_back(side);
      else
        facts_[side].number = TrimCurve::noEdge;
    }
    for (int side = 0; side < sizeOf(sides_); ++side) {
      if (facts_[side].number == TrimCurve::noEdge || sides_[side].edge != EdgeSide::point) continue;
      const SharedEdge& group = groups.at(facts_[side].number);
      if (group.sides.size() < 2) continue;
      topology_.edges.push_back({.curve = group.curve, .number = facts_[side].number});
      for (const int each : group.sides) join(each, sizeOf(topology_.edges) - 1);
    }
  }

  double extentOf(int side) const {
    Box3 box = Box3::around(facts_[side].ends[0], facts_[side].ends[1]);
    for (const double share : {0.25, 0.5, 0.75}) box.add(inSpace(side).atShare(share));
    return box.diagonal();
  }

  /// A side that no number has joined to another.
  struct LooseSide {
    /// Along a line that no model is likely to be square to.
    double place;
    int side;
    double extent;
    /// It is within the tolerance, and small in its loop. It is taken for a point if that closes the body.
    bool isSliver;
    /// An index into the same list.
    int twin = -1;
  };

  /// Those that are longer than `shortest`, in the order of their places.
  std::vector<LooseSide> findLooseSides(double shortest) const {
    const auto isLoose = [&](int side) { return sides_[side].edge == EdgeSide::point && !facts_[side].isJoint; };
    std::vector<LooseSide> loose;
    for (const FaceSides& face : topology_.faces) {
      for (const std::vector<int>& loop : face.loops) {
        if (std::ranges::none_of(loop, isLoose)) continue;
        double longest = 0;
        for (const int side : loop) longest = std::max(longest, extentOf(side));
        for (const int side : loop) {
          const double extent = isLoose(side) ? extentOf(side) : 0;
          const double place = glm::dot(facts_[side].ends[0] + facts_[side].ends[1], {0.2719, 0.3141, 0.2783});
          if (extent > shortest) loose.push_back({place, side, extent, extent <= std::min(reach_, longest / 4)});
        }
      }
    }
    std::ranges::stable_sort(loose, {}, &LooseSide::place);
    return loose;
  }

  void findTwins(std::vector<LooseSide>& loose, double reach) const {
    constexpr int mostCandidates = 64;
    for (int i = 0; i < sizeOf(loose); ++i) {
      const int end = std::min(sizeOf(loose), i + mostCandidates);
      for (int j = i + 1; j < end && loose[j].place <= loose[i].place + 2 * reach && loose[i].twin < 0; ++j) {
        const int side = loose[i].side, other = loose[j].side;
        if (loose[j].twin < 0 && std::min(loose[i].extent, loose[j].extent) > reach &&
            endsMeet(facts_[side].ends, facts_[other].ends, reach) && liesAlong(inSpace(side), inSpace(other), reach) &&
            liesAlong(inSpace(other), inSpace(side), reach)) {
          loose[i].twin = j;
          loose[j].twin = i;
        }
      }
    }
  }

  /// Sewing moves a side onto its twin, and one rough face can have a tolerance that is longer than the edges of the
  /// others. So the whole tolerance is used only if that closes the body, and then the nearest sides go first.
  void sewTheRest() {
    const double close = std::min(reach_, 1e-5 * size_);
    std::vector<LooseSide> loose = findLooseSides(close);
    findTwins(loose, close);
    std::vector<LooseSide> widely = loose;
    for (const double reach : {reach_ / 64, reach_ / 16, reach_ / 4, reach_}) {
      if (reach > close) findTwins(widely, reach);
    }
    // A seam with no other side is a pole that is not quite a point.
    const auto isPole = [&](const LooseSide& each) { return facts_[each.side].seam && each.extent < 0.01 * size_; };
    const bool closes = std::ranges::all_of(
        widely, [&](const LooseSide& each) { return each.twin >= 0 || each.isSliver || isPole(each); });
    if (closes) loose = std::move(widely);
    for (const LooseSide& each : loose) {
      if (sides_[each.side].edge != EdgeSide::point || (each.twin < 0 && (closes || isPole(each)))) continue;
      const int number = facts_[each.side].number;
      topology_.edges.push_back(
          {number != TrimCurve::noEdge && number < sizeOf(part_.edges) ? &part_.edges[number].curve : nullptr});
      join(each.side, sizeOf(topology_.edges) - 1);
      if (each.twin >= 0) join(loose[each.twin].side, sizeOf(topology_.edges) - 1);
    }
  }

  void orientSides(const SharedEdge& edge) {
    const std::array<glm::dvec3, 2> ends = endsOf(edge);
    const auto edgeAt = [&](double share) {
      if (edge.curve == nullptr) return inSpace(edge.sides.front()).atShare(share);
      return edge.curve->spline.at(between(edge.curve->spline.knots.start(), edge.curve->spline.knots.end(), share));
    };
    const bool isOpen = glm::distance(ends[0], ends[1]) > 0.1 * glm::distance(ends[0], edgeAt(0.5));
    for (const int side : edge.sides) {
      const std::array<glm::dvec3, 2>& own = facts_[side].ends;
      if (isOpen) {
        sides_[side].forward = glm::dot(own[1] - own[0], ends[1] - ends[0]) >= 0;
        continue;
      }
      // On a closed edge, the point a third of the way along is in its first half or its second.
      const glm::dvec3 third = inSpace(side).atShare(1.0 / 3), twoThirds = inSpace(side).atShare(2.0 / 3);
      const std::vector<double> shares = sampleParameters(KnotVector::bezier(1), 24);
      sides_[side].forward = nearestParameter(edgeAt, third, shares) <= nearestParameter(edgeAt, twoThirds, shares);
    }
  }

  void findVertices() {
    // Corner 2 i is the start of side i, and the next is its end.
    DisjointSets corners(2 * sizeOf(sides_));
    for (const FaceSides& face : topology_.faces) {
      for (const std::vector<int>& loop : face.loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) corners.unite(2 * loop[i] + 1, 2 * loop[(i + 1) % loop.size()]);
      }
    }
    const auto cornerAt = [&](int side, int endOfEdge) {
      return 2 * side + (sides_[side].forward ? endOfEdge : 1 - endOfEdge);
    };
    for (int side = 0; side < sizeOf(sides_); ++side) {
      const int edge = sides_[side].edge;
      if (edge == EdgeSide::point) corners.unite(2 * side, 2 * side + 1);
      for (int end = 0; end < 2 && edge != EdgeSide::point; ++end)
        corners.unite(cornerAt(topology_.edges[edge].sides.front(), end), cornerAt(side, end));
    }
    std::vector<int> vertexOf(2 * sides_.size(), -1);
    const auto vertexAt = [&](int corner, const glm::dvec3& position) {
      int& vertex = vertexOf[corners.root(corner)];
      if (vertex < 0) topology_.vertices.push_back(position);
      return vertex < 0 ? vertex = sizeOf(topology_.vertices) - 1 : vertex;
    };
    for (SharedEdge& edge : topology_.edges) {
      const int number = facts_[edge.sides.front()].number;
      for (int end = 0; end < 2; ++end) {
        glm::dvec3 position = endsOf(edge)[end];
        if (edge.curve != nullptr &&
            glm::distance(part_.vertices[part_.edges[number].vertices[end]], position) <= 10 * reach_)
          position = part_.vertices[part_.edges[number].vertices[end]];
        edge.vertices[end] = vertexAt(cornerAt(edge.sides.front(), end), position);
      }
    }
    for (int side = 0; side < sizeOf(sides_); ++side)
      sides_[side].vertices = {vertexAt(2 * side, facts_[side].ends[0]), vertexAt(2 * side + 1, facts_[side].ends[1])};
  }

  const Model& model_;
  const Part& part_;
  Topology& topology_;
  std::vector<EdgeSide>& sides_;
  std::vector<SideFacts> facts_;
  /// Points this near to each other can be one.
  double reach_ = 0;
  double size_ = 0;
};

}  // namespace

Topology::Topology(const Model& model, const Part& part, const std::vector<int>& faceIds) {
  TopologyBuilder(model, part, *this).build(faceIds);
}

void releaseMovedCurves(Face& edited, const Face& before) {
  std::multimap<int, const Curve2*> earlier;
  for (const TrimLoop& loop : before.loops) {
    for (const TrimCurve& trim : loop) earlier.emplace(trim.edge, &trim.curve);
  }
  const double reach = before.tolerance + 1e-9 * before.surface.controlBounds().diagonal();
  const bool hasSameSurface = edited.surface == before.surface;
  for (TrimLoop& loop : edited.loops) {
    for (TrimCurve& trim : loop) {
      if (trim.edge == TrimCurve::noEdge) continue;
      const auto [first, last] = earlier.equal_range(trim.edge);
      const bool stays = std::any_of(first, last, [&](const auto& old) {
        const CurveInSpace now{edited.surface, trim.curve}, then{before.surface, *old.second};
        if (trim.curve != *old.second) return liesAlong(now, then, reach) && liesAlong(then, now, reach);
        return hasSameSurface ||
               std::ranges::all_of(now.samples(), [&](double t) { return glm::distance(now(t), then(t)) <= reach; });
      });
      if (!stays) trim.edge = TrimCurve::noEdge;
    }
  }
}

}  // namespace trimlab

// The faces round the corner form a ring. Each way to part the corner is a triangulation of that ring: a triangle is a
// new vertex, and a diagonal is a new edge.
#include "core/solid/corners.hpp"

#include "core/solid/intersection.hpp"

namespace trimlab {
namespace {

/// A face at the corner, with the edges on which its loop comes and goes. It goes on the next face's `arriving`.
struct Sector {
  int face;
  EdgeUse arriving;
  EdgeUse leaving;
};

int endOf(const EdgeUse& use, bool isLast) { return use.forward == isLast ? 1 : 0; }

/// There are none if a face or an edge comes to the corner twice.
std::vector<Sector> sectorsAround(const Solid& solid, int vertex) {
  const int first = solid.edgesAt(vertex).front();
  EdgeUse arriving{first, solid.edges()[first].vertices.y == vertex};
  std::vector<Sector> sectors;
  for (std::size_t count = 0; count < solid.edgesAt(vertex).size(); ++count) {
    const int face = solid.facesAt(arriving.edge)[arriving.forward ? 0 : 1];
    const glm::ivec2& ends = solid.edges()[arriving.edge].vertices;
    if (ends.x == ends.y || std::ranges::count(sectors, face, &Sector::face) > 0) return {};
    for (const EdgeLoop& loop : solid.face(face).loops) {
      const auto use = std::ranges::find(loop, arriving);
      if (use != loop.end()) sectors.push_back({face, arriving, use + 1 == loop.end() ? loop.front() : use[1]});
    }
    arriving = {sectors.back().leaving.edge, !sectors.back().leaving.forward};
  }
  return sectors;
}

/// Each triangle has three rising indices of sectors.
using Triangulation = std::vector<glm::ivec3>;

std::vector<Triangulation> triangulationsBetween(int first, int last) {
  if (last - first < 2) return {{}};
  std::vector<Triangulation> all;
  for (int apex = first + 1; apex < last; ++apex) {
    for (const Triangulation& before : triangulationsBetween(first, apex)) {
      for (Triangulation after : triangulationsBetween(apex, last)) {
        after.insert(after.end(), before.begin(), before.end());
        after.emplace_back(first, apex, last);
        all.push_back(std::move(after));
      }
    }
  }
  return all;
}

/// One way to part the corner.
class CornerSplit {
 public:
  CornerSplit(const Draft& draft, const std::vector<Sector>& sectors, Triangulation triangles)
      : draft_(draft), sectors_(sectors), triangles_(std::move(triangles)) {}

  /// Returns whether the new vertices and edges exist, and twist no face.
  bool find(const CornerLocator& locate) {
    for (const glm::ivec3& triangle : triangles_) {
      std::vector<int> edges;
      for (int corner = 0; corner < 3; ++corner) {
        if (has(triangle, next(triangle[corner]))) edges.push_back(sectors_[triangle[corner]].leaving.edge);
      }
      const std::optional<glm::dvec3> point =
          locate({sectors_[triangle.x].face, sectors_[triangle.y].face, sectors_[triangle.z].face}, edges);
      if (!point) return false;
      points_.push_back(*point);
    }
    for (int sector = 0; sector < sizeOf(sectors_); ++sector) {
      if (isTwisted(sector) || !findCurvesOf(sector)) return false;
    }
    return true;
  }

  double length() const {
    double sum = 0;
    for (const auto& [ends, curve] : curves_) sum += glm::distance(points_[ends.first], points_[ends.second]);
    return sum;
  }

  void applyTo(Draft& draft) const {
    const int first = sizeOf(draft.vertices());
    for (const glm::dvec3& point : points_) draft.addVertex(point);
    std::map<std::pair<int, int>, int> edges;
    for (const auto& [ends, curve] : curves_)
      edges[ends] = draft.addEdge({curve, {first + ends.first, first + ends.second}});
    for (int index = 0; index < sizeOf(sectors_); ++index) {
      const Sector& sector = sectors_[index];
      const std::vector<int> fan = fanOf(index);
      draft.setEnd(sector.arriving.edge, endOf(sector.arriving, true), first + fan.front());
      EdgeLoop added;
      for (int i = 1; i < sizeOf(fan); ++i)
        added.push_back({edges.at(std::minmax(fan[i - 1], fan[i])), fan[i - 1] < fan[i]});
      for (EdgeLoop& loop : draft.touch(sector.face).loops) {
        if (const auto use = std::ranges::find(loop, sector.arriving); use != loop.end())
          loop.insert(use + 1, added.begin(), added.end());
      }
    }
  }

 private:
  static bool has(const glm::ivec3& triangle, int sector) { return glm::any(glm::equal(triangle, glm::ivec3(sector))); }
  int next(int sector) const { return (sector + 1) % sizeOf(sectors_); }

  /// The triangles of a sector, in the order in which its loop passes their vertices.
  std::vector<int> fanOf(int sector) const {
    std::vector<int> fan;
    for (int triangle = 0; triangle < sizeOf(triangles_); ++triangle) {
      if (has(triangles_[triangle], sector)) fan.push_back(triangle);
    }
    std::ranges::sort(fan, {}, [&](int triangle) {
      const glm::ivec3 ahead = (triangles_[triangle] - sector + sizeOf(sectors_)) % sizeOf(sectors_);
      return -(ahead.x + ahead.y + ahead.z);
    });
    return fan;
  }

  glm::dvec3 tangentOf(const EdgeUse& use, bool isLast) const {
    const Curve3& curve = draft_.solid().edges()[use.edge].curve.spline;
    return curve.derivatives(endOf(use, isLast) == 0 ? curve.knots.start() : curve.knots.end(), 1)[1] *
           (use.forward ? 1.0 : -1.0);
  }

  /// A loop that crosses itself turns a whole turn more or less than it did at the corner.
  bool isTwisted(int index) const {
    const Sector& sector = sectors_[index];
    const std::vector<int> fan = fanOf(index);
    const glm::dvec3 normal = draft_.surfaceOf(sector.face).contactOf(points_[fan.front()]).normal;
    const auto turn = [&](const glm::dvec3& from, const glm::dvec3& to) {
      return std::atan2(glm::dot(glm::cross(from, to), normal), glm::dot(from, to));
    };
    std::vector<glm::dvec3> headings{tangentOf(sector.arriving, true)};
    for (int i = 1; i < sizeOf(fan); ++i) headings.push_back(points_[fan[i]] - points_[fan[i - 1]]);
    headings.push_back(tangentOf(sector.leaving, false));
    double excess = -turn(headings.front(), headings.back());
    for (int i = 1; i < sizeOf(headings); ++i) excess += turn(headings[i - 1], headings[i]);
    return std::abs(excess) > 3;
  }

  bool findCurvesOf(int sector) {
    constexpr int steps = 8;
    const std::vector<int> fan = fanOf(sector);
    for (int i = 1; i < sizeOf(fan); ++i) {
      if (fan[i - 1] > fan[i]) continue;
      const glm::dvec3 &from = points_[fan[i - 1]], &to = points_[fan[i]];
      if (glm::distance(from, to) < draft_.solid().leastFeature()) return false;
      int other = next(sector);
      while (!has(triangles_[fan[i - 1]], other) || !has(triangles_[fan[i]], other)) other = next(other);
      std::vector<glm::dvec3> guesses;
      for (int step = 0; step <= steps; ++step) guesses.push_back(glm::mix(from, to, 1.0 * step / steps));
      std::optional<SpaceCurve> curve =
          Intersection(draft_.surfaceOf(sectors_[sector].face), draft_.surfaceOf(sectors_[other].face),
                       2 * draft_.solid().precision())
              .curveNear(guesses);
      if (!curve) return false;
      curves_[{fan[i - 1], fan[i]}] = std::move(*curve);
    }
    return true;
  }

  const Draft& draft_;
  const std::vector<Sector>& sectors_;
  Triangulation triangles_;
  /// For each triangle.
  std::vector<glm::dvec3> points_;
  /// From one triangle's point to a later one's.
  std::map<std::pair<int, int>, SpaceCurve> curves_;
};

}  // namespace

bool splitCorner(Draft& draft, int vertex, const CornerLocator& locate) {
  constexpr int mostFaces = 7;
  const std::vector<Sector> sectors = sectorsAround(draft.solid(), vertex);
  if (sizeOf(sectors) <= 3 || sizeOf(sectors) > mostFaces) return false;
  std::optional<CornerSplit> best;
  for (Triangulation& triangles : triangulationsBetween(0, sizeOf(sectors) - 1)) {
    CornerSplit split(draft, sectors, std::move(triangles));
    if (split.find(locate) && (!best || split.length() < best->length())) best.emplace(std::move(split));
  }
  if (best) best->applyTo(draft);
  return best.has_value();
}

}  // namespace trimlab

// A cut that meets edges. OpenCASCADE gets the cutter's faces and the solid's faces near it, and splits each along the
// others. Which pieces stay is decided here, and they are joined to the rest of the solid by their old edges.
#include <fmt/core.h>

#include "core/brep/trim_face.hpp"
#include "core/cad/splitter.hpp"
#include "core/nurbs/paths.hpp"
#include "core/solid/cuts.hpp"

namespace trimlab {
namespace {

class BooleanCut {
 public:
  BooleanCut(const Solid& solid, const Cutter& cutter) : solid_(solid), cutter_(cutter), draft_(solid) {
    for (const auto& [id, face] : solid.faces()) {
      const auto isReached = [&](const Patch& patch) {
        return patch.coverage != Coverage::empty && cutter.mayReach(patch.bounds);
      };
      if (!cutter.mayReach(face.compiled->bounds) || std::ranges::none_of(face.compiled->grid.patches, isReached))
        continue;
      near_.push_back(id);
      oldEdges_.merge(solid.edgesOf(id));
      tolerance_ = std::max(tolerance_, face.face.tolerance);
    }
    if (near_.empty()) throw Refusal("the cut misses the solid");
  }

  /// OpenCASCADE takes things for one that are within that share of the faces' tolerance.
  ModelChange run(OcctSplitter& splitter, double slack) {
    Model model = modelOfNearFaces();
    addCutter(model);
    try {
      split_ = splitter.split(Scene(std::move(model)), solid_.precision() + slack * tolerance_);
    } catch (const Error& error) {
      throw Refusal(error.what());
    }
    recogniseVertices();
    recogniseEdges();
    std::map<int, std::vector<FacePiece>> kept;
    for (FacePiece& piece : split_.pieces) {
      turnOutwards(piece);
      listings_[piece.identity].push_back(&piece);
    }
    for (const FacePiece& piece : split_.pieces) {
      if (stays(piece)) kept[piece.face].push_back(piece);
    }
    for (int index = 0; index < sizeOf(surfaces_); ++index) replaceFace(index, kept[index]);
    if (draft_.touched().empty() && draft_.faces().size() == solid_.faces().size())
      throw Refusal("the cut misses the solid");
    return draft_.finish(false);
  }

 private:
  bool isOfCutter(int index) const { return index >= sizeOf(near_); }

  /// The faces keep their numbers of edges, so that OpenCASCADE finds them joined as they are here.
  Model modelOfNearFaces() {
    std::map<int, int> edgeOfNumber;
    for (const int edge : oldEdges_) edgeOfNumber[solid_.origin().edgeNumbers[edge]] = edge;
    edgeOfNumber.erase(TrimCurve::noEdge);
    std::vector<Face> faces;
    for (const int id : near_) {
      surfaces_.push_back(solid_.implicit(id));
      for (TrimLoop& loop : faces.emplace_back(solid_.face(id).face).loops) {
        for (TrimCurve& trim : loop)
          trim.edge = edgeOfNumber.contains(trim.edge) ? edgeOfNumber.at(trim.edge) : TrimCurve::noEdge;
      }
      faces.back().hidden = false;
      if (faces.back().loops.empty()) faces.back().loops = {rectangleLoop(faces.back().surface.domain())};
    }
    Model model;
    Part& part = model.parts[model.addPart("solid", std::move(faces))];
    part.edges = solid_.edges();
    part.vertices = solid_.vertices();
    return model;
  }

  /// Its faces are turned inside out, as they will be in the solid.
  void addCutter(Model& model) {
    Draft prism(solid_);
    std::array<Ring, 2> rings;
    for (const bool isEnd : {false, true}) {
      std::vector<SpaceCurve> curves;
      for (const Cutter::Side& side : cutter_.sides())
        curves.push_back(cutter_.curveAt(side, isEnd ? cutter_.end() : cutter_.start()));
      const Ring& ring = rings[isEnd ? 1 : 0] = addRing(prism, std::move(curves));
      prism.addFace(solid_.makeImplicit(cutter_.capAt(isEnd)), {loopBeside(ring, !isEnd)}, cutter_.host());
    }
    addWalls(prism, cutter_, rings[0], rings[1]);
    std::vector<Face> faces;
    for (const auto& [id, face] : prism.touched()) {
      const SidedSurface& surface = surfaces_.emplace_back(face.surface)->surface();
      faces.push_back(trimFace({surface.source, face.loops, surface.reversed}, prism.edges(),
                               {solid_.precision(), solid_.leastFeature()})
                          .face);
    }
    Part& part = model.parts[model.addPart("cutter", std::move(faces))];
    part.edges = prism.edges();
    part.vertices = prism.vertices();
  }

  void turnOutwards(FacePiece& piece) const {
    const glm::dvec3 outwards = surfaces_.at(piece.face)->contactOf(piece.point).normal;
    const bool isTurned = glm::dot(std::exchange(piece.normal, outwards), outwards) < 0;
    for (EdgeLoop& loop : piece.loops) {
      if (isTurned) std::ranges::reverse(loop);
      for (EdgeUse& use : loop) use.forward = use.forward != isTurned;
    }
  }

  /// By a vote of three lines, since one can graze a face.
  bool isInSolid(const glm::dvec3& point) const {
    int votes = 0;
    for (const glm::dvec3& aim :
         {glm::dvec3(0.31, 0.83, 0.46), glm::dvec3(-0.77, 0.27, 0.58), glm::dvec3(0.52, -0.41, 0.75)}) {
      const std::vector<LineHit> hits = hitsOnSolid(solid_, {point}, glm::normalize(aim)).front();
      const auto nearest =
          std::ranges::min_element(hits, {}, [](const LineHit& hit) { return std::abs(hit.distance); });
      votes += nearest != hits.end() && nearest->distance * glm::dot(nearest->normal, aim) > 0 ? 1 : -1;
    }
    return votes > 0;
  }

  /// Where a face lies in a wall of the cutter, it stays if its material is beyond that wall.
  bool stays(const FacePiece& piece) const {
    const std::vector<const FacePiece*>& listings = listings_.at(piece.identity);
    if (listings.size() > 1)
      return !isOfCutter(piece.face) && glm::dot(listings.front()->normal, listings.back()->normal) > 0;
    return isOfCutter(piece.face) ? isInSolid(piece.point) : !cutter_.contains(piece.point);
  }

  /// OpenCASCADE's copy of a vertex or an edge is within this of ours.
  double reach() const { return 2 * tolerance_ + solid_.leastFeature() / 10; }

  /// A vertex that the cut has made can be within reach of an old one too, and is not taken for it.
  void recogniseVertices() {
    for (const int copy : split_.givenVertices) {
      double least = reach();
      for (const int edge : oldEdges_) {
        for (int end = 0; end < 2; ++end) {
          const int old = solid_.edges()[edge].vertices[end];
          const double miss = glm::distance(solid_.vertices()[old], split_.vertices[copy]);
          if (miss < least) vertices_[copy] = old;
          least = std::min(least, miss);
        }
      }
    }
  }

  /// Of the edges between two old vertices, the nearest is the copy.
  void recogniseEdges() {
    std::multimap<std::pair<int, int>, int> copiesBetween;
    for (int copy = 0; copy < sizeOf(split_.edges); ++copy) {
      const glm::ivec2& ends = split_.edges[copy].vertices;
      if (vertices_.contains(ends.x) && vertices_.contains(ends.y))
        copiesBetween.emplace(std::minmax(vertices_[ends.x], vertices_[ends.y]), copy);
    }
    std::vector<std::tuple<double, int, int, bool>> matches;
    for (const int old : oldEdges_) {
      const Edge& edge = solid_.edges()[old];
      const Curve3& curve = edge.curve.spline;
      for (auto [copy, last] = copiesBetween.equal_range(std::minmax(edge.vertices.x, edge.vertices.y)); copy != last;
           ++copy) {
        const auto [point, tangent] = probeOf(split_.edges[copy->second].curve.spline);
        const std::vector<glm::dvec3> foot = curve.derivatives(
            nearestParameter([&](double t) { return curve.at(t); }, point, sampleParameters(curve.knots, 2, 8)), 1);
        matches.emplace_back(glm::distance(foot[0], point), old, copy->second, glm::dot(foot[1], tangent) > 0);
      }
    }
    std::ranges::sort(matches);
    std::set<int> taken;
    for (const auto& [miss, old, copy, isForward] : matches) {
      if (miss <= reach() && !edges_.contains(copy) && taken.insert(old).second) edges_[copy] = {old, isForward};
    }
  }

  int vertexFor(int vertex) {
    if (!vertices_.contains(vertex)) vertices_[vertex] = draft_.addVertex(split_.vertices[vertex]);
    return vertices_[vertex];
  }

  /// The old edge that one of OpenCASCADE's is, or else a new one; and whether it runs the same way.
  EdgeUse edgeFor(int number) {
    const Edge& edge = split_.edges[number];
    if (!edges_.contains(number))
      edges_[number] = {draft_.addEdge({edge.curve, {vertexFor(edge.vertices.x), vertexFor(edge.vertices.y)}}), true};
    return edges_[number];
  }

  std::vector<EdgeLoop> loopsFor(const FacePiece& piece) {
    std::vector<EdgeLoop> loops = piece.loops;
    for (EdgeLoop& loop : loops) {
      for (EdgeUse& use : loop) use = {edgeFor(use.edge).edge, edgeFor(use.edge).forward == use.forward};
    }
    return loops;
  }

  /// The first piece of a face keeps its id. A face that still has all its edges and no others is not touched.
  void replaceFace(int index, const std::vector<FacePiece>& pieces) {
    const int id = isOfCutter(index) ? cutter_.host() : near_[index];
    std::vector<std::vector<EdgeLoop>> all;
    std::set<int> edges;
    for (const FacePiece& piece : pieces) {
      for (const EdgeLoop& loop : all.emplace_back(loopsFor(piece)))
        std::ranges::transform(loop, std::inserter(edges, edges.end()), &EdgeUse::edge);
    }
    if (!isOfCutter(index) && edges == solid_.edgesOf(id)) return;
    if (!isOfCutter(index) && all.empty()) draft_.removeFace(id);
    for (int piece = 0; piece < sizeOf(all); ++piece) {
      const bool isNew = isOfCutter(index) || piece > 0;
      draft_.touch(isNew ? draft_.addFace(surfaces_[index], {}, id) : id).loops = std::move(all[piece]);
    }
  }

  const Solid& solid_;
  const Cutter& cutter_;
  Draft draft_;
  /// The ids of the faces that OpenCASCADE gets. It knows each by its place here, and the cutter's follow.
  std::vector<int> near_;
  std::vector<std::shared_ptr<const ImplicitSurface>> surfaces_;
  std::set<int> oldEdges_;
  double tolerance_ = 0;
  SplitFaces split_;
  /// By `FacePiece::identity`.
  std::map<int, std::vector<const FacePiece*>> listings_;
  /// From OpenCASCADE's numbers to the draft's.
  std::map<int, int> vertices_;
  std::map<int, EdgeUse> edges_;
};

}  // namespace

ModelChange cutAcrossEdges(const Solid& solid, const Cutter& cutter, OcctSplitter& splitter) {
  // Where the faces of a file have gaps between them, so do the curves in which the cutter meets them. OpenCASCADE then
  // has to be told to close those, which costs precision.
  for (const double slack : {0.0, 0.1}) {
    try {
      return BooleanCut(solid, cutter).run(splitter, slack);
    } catch (const Refusal&) {
      if (solid.tolerance() <= solid.precision()) throw;
    }
  }
  return BooleanCut(solid, cutter).run(splitter, 0.5);
}

}  // namespace trimlab

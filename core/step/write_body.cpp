#include "core/step/write_body.hpp"

#include "core/brep/images.hpp"
#include "core/brep/nesting.hpp"
#include "core/step/strings.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

Surface placedSurface(Surface surface, const glm::dmat4& transform) {
  for (glm::dvec4& point : surface.points) point = {transformPoint(transform, glm::dvec3(point)), point.w};
  return surface;
}

/// Names that were made up when the file was read are left out.
std::string writtenNameOf(const Face& face) {
  const bool isMadeUp =
      face.name.starts_with("face") && face.name.find_first_not_of(" 0123456789", 4) == std::string::npos;
  return encodeStepString(isMadeUp ? "" : face.name);
}

class BodyWriter {
 public:
  BodyWriter(StepText& text, const Model& model, const Topology& topology, const glm::dmat4& transform,
             WrittenBody& result)
      : text_(text),
        model_(model),
        topology_(topology),
        transform_(transform),
        mirrors_(glm::determinant(transform) < 0),
        wasRead_(!model.nodes.empty()),
        result_(result) {
    vertices_.reserve(topology.vertices.size());
    for (const glm::dvec3& vertex : topology.vertices)
      vertices_.push_back(text.add("VERTEX_POINT('',#{})", text.point(transformPoint(transform, vertex))));
    for (const SharedEdge& edge : topology.edges) {
      const EdgeSide& first = topology.sides[edge.sides.front()];
      const SpaceCurve curve =
          edge.curve != nullptr ? *edge.curve : imageOfCurve(model.faces[first.face].surface, *first.curve);
      edges_.push_back(text.add("EDGE_CURVE('',#{},#{},#{},.T.)", vertices_[edge.vertices.x],
                                vertices_[edge.vertices.y], text.curve(curve.transformed(transform))));
    }
    for (const FaceSides& face : topology.faces) sidesOf_[face.face] = &face;
  }

  void writeShells(const Body& body) {
    const bool isSolid = body.kind == BodyKind::solid && topology_.isClosed();
    std::vector<StepId> shells;
    for (const std::vector<int>& shell : body.shells) {
      // The faces of a void point into it, and the standard has them written the other way and then turned round.
      const bool isVoid = isSolid && !shells.empty();
      std::vector<StepId> faces;
      for (const int face : shell) {
        if (sidesOf_.contains(face)) writeFace(*sidesOf_.at(face), isVoid, faces);
      }
      if (faces.empty()) continue;
      shells.push_back(text_.add("{}_SHELL('',{})", isSolid ? "CLOSED" : "OPEN", stepList(faces)));
      if (isVoid) shells.back() = text_.add("ORIENTED_CLOSED_SHELL('',*,#{},.F.)", shells.back());
    }
    if (shells.empty()) return;
    const std::string name = encodeStepString(body.name);
    if (!isSolid)
      return result_.items.push_back(
          {text_.add("SHELL_BASED_SURFACE_MODEL({},{})", name, stepList(shells)), "MANIFOLD_SURFACE"});
    const StepId solid = shells.size() == 1 ? text_.add("MANIFOLD_SOLID_BREP({},#{})", name, shells[0])
                                            : text_.add("BREP_WITH_VOIDS({},#{},{})", name, shells[0],
                                                        stepList({shells.begin() + 1, shells.end()}));
    result_.items.push_back({solid, "ADVANCED_BREP"});
  }

 private:
  /// The surface, and whether its normal is opposite to the image of the NURBS's.
  std::pair<StepId, bool> writeSurface(const Face& face) {
    const auto exact = exactFormOf(face, wasRead_);
    if (!exact) return {text_.splineSurface(placedSurface(face.surface, transform_)), mirrors_};
    const auto& [kind, form] = *exact;
    const glm::dvec2 uv = face.surface.domain().centre();
    const bool isOpposite =
        isAnalytic(kind) ? glm::dot(face.surface.normal(uv),
                                    analyticNormal(kind, form, analyticParameters(kind, form, face.surface.at(uv)))) < 0
                         : mirrors_;
    return {text_.exactSurface(kind, transformedForm(kind, form, transform_)), isOpposite};
  }

  /// A pole of a spline that is a whole closed surface, with only a seam from there to its other pole.
  std::optional<int> poleOfWholeSpline(const FaceSides& sides) const {
    if (sides.loops.size() != 1 || sides.loops[0].size() != 4) return std::nullopt;
    std::vector<const EdgeSide*> seams;
    for (const int index : sides.loops[0]) {
      if (topology_.sides[index].edge != EdgeSide::point) seams.push_back(&topology_.sides[index]);
    }
    const bool isWhole =
        seams.size() == 2 && seams[0]->edge == seams[1]->edge && !exactFormOf(model_.faces[sides.face], wasRead_);
    return isWhole ? std::optional(seams[0]->vertices.x) : std::nullopt;
  }

  void writeFace(const FaceSides& sides, bool isTurned, std::vector<StepId>& faces) {
    const Face& face = model_.faces[sides.face];
    const bool isReversed = face.reversed != isTurned;
    const auto [surface, isOpposite] = writeSurface(face);
    for (const std::vector<DirectedLoop>& piece : piecesOfFace(topology_, sides)) {
      std::vector<StepId> bounds;
      for (const auto& [loop, hasFaceOnLeft] : piece) {
        std::vector<StepId> uses;
        for (const int index : sides.loops[loop]) {
          const EdgeSide& side = topology_.sides[index];
          if (side.edge != EdgeSide::point)
            uses.push_back(text_.add("ORIENTED_EDGE('',*,*,#{},{})", edges_[side.edge], stepFlag(side.forward)));
        }
        if (uses.empty()) continue;
        // Given the seam alone, OpenCASCADE cannot tell its two sides apart.
        const std::optional<int> pole = poleOfWholeSpline(sides);
        const StepId written =
            pole ? text_.add("VERTEX_LOOP('',#{})", vertices_[*pole]) : text_.add("EDGE_LOOP('',{})", stepList(uses));
        bounds.push_back(text_.add("FACE_{}BOUND('',#{},{})", loop == piece.front().loop ? "OUTER_" : "", written,
                                   stepFlag((hasFaceOnLeft != isReversed) != mirrors_)));
      }
      if (bounds.empty()) continue;
      faces.push_back(text_.add("ADVANCED_FACE({},{},#{},{})", writtenNameOf(face), stepList(bounds), surface,
                                stepFlag(isReversed == isOpposite)));
      result_.faces[sides.face].push_back(faces.back());
    }
  }

  StepText& text_;
  const Model& model_;
  const Topology& topology_;
  glm::dmat4 transform_;
  bool mirrors_;
  bool wasRead_;
  WrittenBody& result_;
  std::vector<StepId> vertices_;
  std::vector<StepId> edges_;
  std::map<int, const FaceSides*> sidesOf_;
};

StepId writeMeshFace(StepText& text, const Face& face, const TriangleMesh& mesh, const glm::dmat4& transform) {
  std::vector<std::string> points, triangles;
  for (const glm::dvec3& own : mesh.points) {
    const glm::dvec3 point = transformPoint(transform, own);
    points.push_back(fmt::format("({},{},{})", stepNumber(point.x), stepNumber(point.y), stepNumber(point.z)));
  }
  for (glm::ivec3 corners : mesh.triangles) {
    if (glm::determinant(transform) < 0) std::swap(corners.y, corners.z);
    triangles.push_back(fmt::format("({},{},{})", corners.x + 1, corners.y + 1, corners.z + 1));
  }
  const StepId list = text.add("COORDINATES_LIST('',{},({}))", points.size(), join(points, ","));
  return text.add("TRIANGULATED_FACE({},#{},{},(),$,(),({}))", writtenNameOf(face), list, points.size(),
                  join(triangles, ","));
}

}  // namespace

WrittenBody writeBody(StepText& text, const Model& model, const Part& part, const Body& body,
                      const std::vector<int>& faces, const glm::dmat4& transform) {
  WrittenBody result;
  // A surface that a CAD file had bare stays so. It may be collapsed or touch itself, so that no edge could bound it.
  std::vector<int> bounded;
  std::vector<StepId> bare;
  for (const int id : faces) {
    const Face& face = model.faces[id];
    if (model.nodes.empty() || body.kind != BodyKind::sheet || face.kind != SurfaceKind::spline || !face.loops.empty())
      bounded.push_back(id);
    else
      result.faces[id] = {bare.emplace_back(text.splineSurface(placedSurface(face.surface, transform)))};
  }
  const Topology topology(model, part, bounded);
  BodyWriter(text, model, topology, transform, result).writeShells(body);
  std::vector<StepId> meshes, curves;
  for (const int id : faces) {
    const Face& face = model.faces[id];
    if (face.mesh) result.faces[id] = {meshes.emplace_back(writeMeshFace(text, face, *face.mesh, transform))};
  }
  const std::string name = encodeStepString(body.name);
  const bool isSolid = body.kind == BodyKind::solid && topology.isClosed();
  if (!bare.empty())
    result.items.push_back({text.add("GEOMETRIC_SET({},{})", name, stepList(bare)), "GEOMETRICALLY_BOUNDED_SURFACE"});
  if (!meshes.empty())
    result.items.push_back(
        {text.add("TESSELLATED_{}({},{},$)", isSolid ? "SOLID" : "SHELL", name, stepList(meshes)), "TESSELLATED"});
  curves.reserve(body.curves.size());
  for (const SpaceCurve& curve : body.curves) curves.push_back(text.curve(curve.transformed(transform), true));
  if (!curves.empty())
    result.items.push_back(
        {text.add("GEOMETRIC_CURVE_SET({},{})", name, stepList(curves)), "GEOMETRICALLY_BOUNDED_WIREFRAME"});
  return result;
}

}  // namespace trimlab

#include "core/section/caps.hpp"

#include "core/brep/topology.hpp"
#include "core/scene/measures.hpp"
#include "core/section/loops.hpp"
#include "core/support/error.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// One body of one instance that the plane may cut.
struct CutBody {
  int instance;
  const std::vector<int>* faces;
  /// In the plane's space.
  Box3 bounds;
};

/// Its origin is the point of the plane that is nearest to `middle`, and its z axis points at what is cut away.
glm::dmat4 modelFromPlaneOf(const glm::dvec4& section, const glm::dvec3& middle) {
  const glm::dvec4 unit = section / glm::length(glm::dvec3(section));
  const glm::dvec3 normal(unit);
  const ExactForm frame = frameOf(middle + (unit.w - glm::dot(normal, middle)) * normal, normal);
  return {{frame.reference, 0}, {glm::cross(normal, frame.reference), 0}, {normal, 0}, {frame.origin, 1}};
}

/// A height just above the plane, and above all edges that lie in it. Two faces may disagree by their tolerance on
/// where their edge is, and at this height they agree that it is below.
double heightToCutAt(const std::vector<FaceOverPlane>& faces, double size, double rounding) {
  const double hair = 1.37e-10 * size + rounding;
  Box<1> edges;
  for (const FaceOverPlane& placed : faces)
    edges.add(heightsOfEdgesInPlane(placed,
                                    1.5 * placed.face.tolerance * greatestStretch(placed.planeFromPart) + 1e-6 * size));
  if (edges.empty()) return hair;
  edges = edges.grown(edges.size() / 4.0);
  return edges.min.x < 2 * hair ? std::max(edges.max.x, 0.0) + hair : hair;
}

/// That of the faces that make up most of the body.
Colour mainColourOf(const Scene& scene, const CutBody& body) {
  std::map<std::array<float, 4>, double> areas;
  for (const int face : *body.faces) {
    const Colour colour = scene.shownColour({face, body.instance});
    const glm::dvec3 size = scene.compiled(face).bounds.size();
    areas[{colour.r, colour.g, colour.b, colour.a}] += size.x * size.y + size.y * size.z + size.z * size.x;
  }
  const std::array<float, 4> most =
      std::ranges::max_element(areas, {}, [](const auto& entry) { return entry.second; })->first;
  return {most[0], most[1], most[2], most[3]};
}

std::vector<TrimLoop> loopsThrough(const Scene& scene, const CutBody& body, const glm::dmat4& planeFromModel,
                                   double tolerance) {
  const glm::dmat4 planeFromPart = planeFromModel * scene.model().instances[body.instance].modelFromPart;
  std::vector<FaceOverPlane> faces;
  for (const int face : *body.faces) faces.push_back({scene.model().faces[face], scene.compiled(face), planeFromPart});
  const double size = body.bounds.diagonal();
  const double rounding = 1e-14 * (glm::length(planeFromPart[3]) + glm::length(planeFromModel[3]));
  const double height = heightToCutAt(faces, size, rounding);
  std::vector<std::vector<Contour>> ofFaces(faces.size());
  tolerance = std::max(tolerance, rounding);
  forEachInParallel(sizeOf(faces), [&](int face) { ofFaces[face] = contoursOf(faces[face], height, tolerance); });
  std::vector<Contour> contours;
  for (std::vector<Contour>& some : ofFaces) std::ranges::move(some, std::back_inserter(contours));
  return joinContours(std::move(contours), size, tolerance);
}

/// It has no compiled face if its loops enclose nothing, as where the plane only touches the body.
Cap capWith(std::vector<TrimLoop> loops, const glm::dmat4& modelFromPlane, int instance, const Colour& colour) {
  Box2 domain;
  for (const TrimLoop& loop : loops) {
    for (const TrimCurve& trim : loop) {
      for (const glm::dvec3& point : trim.curve.points) domain.add(glm::dvec2(point));
    }
  }
  if (domain.empty()) return {};
  const glm::dvec3 origin(modelFromPlane[3]), alongU(modelFromPlane[0]), alongV(modelFromPlane[1]);
  Cap cap{instance,
          {.name = "cap",
           .surface = Surface::plane(origin, alongU, alongV, domain.grown(glm::dvec2(domain.diagonal() / 64))),
           .loops = std::move(loops),
           .kind = SurfaceKind::plane,
           .colour = colour,
           .form = frameOf(origin, modelFromPlane[2], alongU)},
          nullptr};
  try {
    cap.compiled = compileDrawable(cap.face);
  } catch (const Error&) {
    return {};
  }
  return cap;
}

bool isClosed(const Scene& scene, const Part& part, const std::vector<int>& faces) {
  if (std::ranges::none_of(faces, [&](int face) { return scene.isFreelyEdited(face); }))
    return Topology(scene.model(), part, faces).isClosed();
  const Model saved = scene.savedFaces(faces);
  return Topology(saved, part, faces).isClosed();
}

}  // namespace

void CapMaker::follow(const Scene& scene) {
  const Model& model = scene.model();
  std::vector<bool> isChanged(model.faces.size());
  for (const int face : tracker_.takeChanged(scene)) isChanged[face] = true;
  bodies_.resize(model.parts.size());
  for (int part = 0; part < sizeOf(model.parts); ++part) {
    const bool isKept = std::ranges::none_of(model.parts[part].faces, [&](int face) { return isChanged[face]; });
    if (isKept && !model.parts[part].faces.empty()) continue;
    bodies_[part].clear();
    for (const Body& body : model.parts[part].bodies) {
      KnownBody& known = bodies_[part].emplace_back(drawableFaces(scene, body));
      for (const int face : known.faces) known.bounds.add(scene.compiled(face).bounds);
    }
  }
}

std::vector<Cap> CapMaker::make(const Scene& scene, const glm::dvec4& section, double tolerance) {
  follow(scene);
  const Model& model = scene.model();
  const glm::dmat4 modelFromPlane = modelFromPlaneOf(section, scene.bounds().centre());
  const glm::dmat4 planeFromModel = glm::inverse(modelFromPlane);
  std::vector<CutBody> cut;
  for (int instance = 0; instance < sizeOf(model.instances); ++instance) {
    const Instance& placed = model.instances[instance];
    for (KnownBody& body : bodies_[placed.part]) {
      const Box3 bounds = transformBox(planeFromModel * placed.modelFromPart, body.bounds);
      if (bounds.empty() || bounds.min.z > 1e-6 * bounds.diagonal() || bounds.max.z < 0) continue;
      if (!std::ranges::all_of(body.faces, [&](int face) { return scene.isShown({face, instance}); })) continue;
      if (!body.isClosed) body.isClosed = isClosed(scene, model.parts[placed.part], body.faces);
      if (*body.isClosed) cut.push_back({instance, &body.faces, bounds});
    }
  }
  std::vector<Cap> caps(cut.size());
  forEachInParallel(sizeOf(cut), [&](int index) {
    const CutBody& body = cut[index];
    caps[index] = capWith(loopsThrough(scene, body, planeFromModel, tolerance), modelFromPlane, body.instance,
                          mainColourOf(scene, body));
  });
  std::erase_if(caps, [](const Cap& cap) { return cap.compiled == nullptr; });
  return caps;
}

double capToleranceFor(const View& view, const Box3& bounds) {
  constexpr double errorPixels = 0.02, finest = 1e-11;
  // No point of a cap is nearer to the eye than the plane is, or the model.
  const double distance =
      std::max(std::abs(view.section().w), glm::distance(view.eye, glm::clamp(view.eye, bounds.min, bounds.max)));
  const double wanted = errorPixels / view.pixelsPerUnit(distance / std::hypot(1.0, view.steepestRay));
  double share = 1e-5;
  while (share > 2 * finest && share * bounds.diagonal() > wanted) share /= 100;
  return share * bounds.diagonal();
}

}  // namespace trimlab

#include "core/scene/measures.hpp"

#include "core/brep/integrals.hpp"
#include "core/brep/topology.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

bool showsAnyOf(const Model& model, const Instance& instance, const Body& body) {
  return std::ranges::any_of(body.shells, [&](const std::vector<int>& shell) {
    return std::ranges::any_of(shell, [&](int face) { return !isHidden(model, face, instance); });
  });
}

/// The integrals of a part's faces, by id, about a point near them.
struct PartIntegrals {
  glm::dvec3 origin{0};
  std::map<int, FaceIntegrals> faces;
};

PartIntegrals integratePart(const Scene& scene, const Part& part, const glm::dmat3& linear) {
  Box3 bounds;
  for (const int face : part.faces) bounds.add(scene.compiled(face).bounds);
  PartIntegrals result{bounds.centre()};
  for (const int face : part.faces) result.faces[face];
  std::vector<std::pair<int, FaceIntegrals*>> jobs;
  jobs.reserve(result.faces.size());
  for (auto& [face, integrals] : result.faces) jobs.emplace_back(face, &integrals);
  forEachInParallel(sizeOf(jobs), [&](int job) {
    const auto [face, integrals] = jobs[job];
    *integrals = integrateFace(scene.model().faces[face], scene.compiled(face), result.origin, linear);
  });
  return result;
}

/// A solid's outside adds volume and its voids take it away, whichever way their faces are turned.
FaceIntegrals sumOfInstance(const Model& model, const Instance& instance, const PartIntegrals& integrals,
                            const std::vector<bool>& isSolid) {
  FaceIntegrals sum;
  const std::vector<Body>& bodies = model.parts[instance.part].bodies;
  for (int body = 0; body < sizeOf(bodies); ++body) {
    const bool hasVolume = isSolid[body] && showsAnyOf(model, instance, bodies[body]);
    for (const std::vector<int>& faces : bodies[body].shells) {
      FaceIntegrals shell;
      for (const int face : faces) {
        const FaceIntegrals& own = integrals.faces.at(face);
        shell.add(own);
        if (!isHidden(model, face, instance)) sum.add({own.area, own.areaMoment});
      }
      const bool isOutside = &faces == bodies[body].shells.data();
      if (hasVolume)
        sum.add({.volume = shell.volume, .volumeMoment = shell.volumeMoment}, (shell.volume > 0) == isOutside ? 1 : -1);
    }
  }
  return sum;
}

Census censusOf(const Scene& scene, std::span<const Instance> instances) {
  const std::optional<Model> edited = scene.isEdited() ? std::optional(scene.savedModel()) : std::nullopt;
  const Model& model = edited ? *edited : scene.model();
  std::vector<std::vector<int>> openEdges(model.parts.size());
  std::vector<bool> isPlaced(model.parts.size());
  for (const Instance& instance : instances) isPlaced[instance.part] = true;
  forEachInParallel(sizeOf(model.parts), [&](int index) {
    const Part& part = model.parts[index];
    openEdges[index].resize(part.bodies.size());
    forEachInParallel(isPlaced[index] ? sizeOf(part.bodies) : 0, [&](int body) {
      openEdges[index][body] = Topology(model, part, drawableFaces(scene, part.bodies[body])).openEdges;
    });
  });
  Census census;
  for (int part = 0; part < sizeOf(model.parts); ++part) {
    std::vector<bool>& isSolid = census.isSolid.emplace_back();
    for (const Body& body : model.parts[part].bodies)
      isSolid.push_back(body.kind == BodyKind::solid && openEdges[part][isSolid.size()] == 0 &&
                        !drawableFaces(scene, body).empty());
  }
  for (const Instance& instance : instances) {
    const std::vector<Body>& bodies = model.parts[instance.part].bodies;
    for (int body = 0; body < sizeOf(bodies); ++body) {
      if (!showsAnyOf(model, instance, bodies[body])) continue;
      census.solids += census.isSolid[instance.part][body] ? 1 : 0;
      census.openEdges += openEdges[instance.part][body];
    }
  }
  return census;
}

Measures measuresOf(const Scene& scene, const Census& census, std::span<const Instance> instances) {
  const Model& model = scene.model();
  const glm::dvec3 origin = scene.bounds().centre();
  std::map<int, PartIntegrals> known;
  FaceIntegrals total;
  for (const Instance& instance : instances) {
    glm::dmat3 linear(instance.modelFromPart);
    double scale = std::cbrt(std::abs(glm::determinant(linear)));
    // Only an even stretch scales areas by one factor.
    const bool isEven = keepsAngles(instance.modelFromPart);
    if (isEven && !known.contains(instance.part))
      known[instance.part] = integratePart(scene, model.parts[instance.part], glm::dmat3(1));
    const PartIntegrals stretched = isEven ? PartIntegrals() : integratePart(scene, model.parts[instance.part], linear);
    const PartIntegrals& integrals = isEven ? known[instance.part] : stretched;
    if (!isEven) linear = glm::dmat3(scale = 1);
    const FaceIntegrals own = sumOfInstance(model, instance, integrals, census.isSolid[instance.part]);
    const glm::dvec3 shift = transformPoint(instance.modelFromPart, integrals.origin) - origin;
    total.add({own.area, linear * own.areaMoment + own.area * shift}, scale * scale);
    total.add({.volume = own.volume, .volumeMoment = linear * own.volumeMoment + own.volume * shift},
              scale * scale * scale);
  }
  Measures measures{total.area, total.volume, origin};
  if (total.area > 0)
    measures.centre += total.volume > 0 ? total.volumeMoment / total.volume : total.areaMoment / total.area;
  return measures;
}

}  // namespace

std::vector<int> drawableFaces(const Scene& scene, const Body& body) {
  std::vector<int> faces = body.faces();
  std::erase_if(faces, [&](int face) { return scene.compiled(face).grid.patches.empty(); });
  return faces;
}

Census takeCensus(const Scene& scene) { return censusOf(scene, scene.model().instances); }

Measures measureScene(const Scene& scene, const Census& census) {
  return measuresOf(scene, census, scene.model().instances);
}

Measures measureInstances(const Scene& scene, const glm::ivec2& range) {
  const auto instances = std::span(scene.model().instances).subspan(range.x, range.y - range.x);
  return measuresOf(scene, censusOf(scene, instances), instances);
}

}  // namespace trimlab

// Points, normals and the trim test at given places of faces.
#include <fmt/core.h>

#include <glm/gtc/type_ptr.hpp>

#include "api/face_shapes.hpp"
#include "api/model_state.hpp"
#include "core/raycast/winding.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

class FaceSampler {
 public:
  explicit FaceSampler(const Face& face) : face_(face), loops_(face), domain_(face.surface.domain()) {
    slack_ = 1e-6 * (face.loops.empty() ? domain_ : domain_.intersection(loops_.bounds())).size();
  }

  /// Fills the place `index` of the samples from that of `uv`.
  void sample(const std::vector<double>& uv, std::size_t index, const glm::dmat4& transform,
              FaceSamples& samples) const {
    const glm::dvec2 asked = glm::make_vec2(&uv[2 * index]);
    if (!std::isfinite(asked.x + asked.y) || !domain_.grown(1e-6 * domain_.size()).contains(asked)) {
      throw UsageError(fmt::format("({}, {}) is outside the surface, whose u is {}..{} and whose v is {}..{}", asked.x,
                                   asked.y, domain_.min.x, domain_.max.x, domain_.min.y, domain_.max.y));
    }
    const glm::dvec2 place = glm::clamp(asked, domain_.min, domain_.max);
    const SurfaceView surface = face_.surface.view();
    const SurfacePoint here = surface.evaluate(place);
    const glm::dvec3 point = transformPoint(transform, here.position);
    glm::dvec3 normal = surface.normal(place, here) * glm::inverse(glm::dmat3(transform));
    if (normal != glm::dvec3(0)) normal = glm::normalize(face_.reversed ? -normal : normal);
    std::copy_n(glm::value_ptr(point), 3, &samples.points[3 * index]);
    std::copy_n(glm::value_ptr(normal), 3, &samples.normals[3 * index]);
    const auto isInside = [&](int corner) { return loops_.isInside(Box2{place, place}.grown(slack_).corner(corner)); };
    samples.inside[index] = loops_.isInside(place) || std::ranges::any_of(std::array{0, 1, 2, 3}, isInside) ? 1 : 0;
  }

 private:
  const Face& face_;
  WindingTest loops_;
  Box2 domain_;
  glm::dvec2 slack_;
};

/// Calls `sample(index, samples)` for each place of `uv`, on all cores.
FaceSamples sampleEach(const std::vector<double>& uv, const std::function<void(std::size_t, FaceSamples&)>& sample) {
  constexpr std::size_t placesInABatch = 1024;
  if (uv.size() % 2 != 0) throw UsageError("each place needs a u and a v");
  const std::size_t count = uv.size() / 2;
  FaceSamples samples{std::vector<double>(3 * count), std::vector<double>(3 * count), std::vector<std::uint8_t>(count)};
  forEachInParallel(static_cast<int>((count + placesInABatch - 1) / placesInABatch), [&](int batch) {
    for (std::size_t index = batch * placesInABatch; index < std::min((batch + 1) * placesInABatch, count); ++index)
      sample(index, samples);
  });
  return samples;
}

/// For each face, its part and its first instance; -1 for one that is not drawn anywhere.
std::vector<std::pair<int, int>> firstPlacesOfFaces(const Scene& scene) {
  std::vector<std::pair<int, int>> places(scene.model().faces.size(), {-1, -1});
  for (const auto& [face, instance] : scene.placements()) {
    if (places[face].first < 0) places[face] = {scene.model().instances[instance].part, instance};
  }
  return places;
}

}  // namespace

FaceSamples evaluateFace(const FaceShape& shape, const std::vector<double>& uv) {
  const Face face = faceOfShape(shape);
  const FaceSampler sampler(face);
  return sampleEach(
      uv, [&](std::size_t index, FaceSamples& samples) { sampler.sample(uv, index, glm::dmat4(1), samples); });
}

FaceSamples CadModel::evaluate(const std::vector<std::int32_t>& faces, const std::vector<double>& uv,
                               const std::vector<std::int32_t>& instances) const {
  if (uv.size() != 2 * faces.size() || (!instances.empty() && instances.size() != faces.size()))
    throw UsageError(fmt::format("{} faces need as many places (u, v), and as many instances or none", faces.size()));
  const Model& model = state_->scene.model();
  const std::vector<std::pair<int, int>> firstPlaces = firstPlacesOfFaces(state_->scene);
  std::map<int, FaceSampler> samplers;
  for (const int face : faces) {
    if (face < 0) continue;
    const Face& own = faceIn(model, face);
    if (firstPlaces[face].first < 0) throw UsageError(fmt::format("face {} is not placed anywhere", face));
    samplers.try_emplace(face, own);
  }
  return sampleEach(uv, [&](std::size_t index, FaceSamples& samples) {
    const int face = faces[index];
    if (face < 0) return;
    const auto [part, first] = firstPlaces[face];
    const int instance = instances.empty() ? first : instances[index];
    if (instance < 0 || instance >= sizeOf(model.instances) || model.instances[instance].part != part)
      throw std::out_of_range(fmt::format("face {} is not placed by instance {}", face, instance));
    samplers.at(face).sample(uv, index, model.instances[instance].modelFromPart, samples);
  });
}

}  // namespace trimlab

#include "core/section/ties.hpp"

#include <mutex>
#include <set>
#include <utility>

#include "core/math/box_tree.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// Points within a face, in its part's space: on a grid, and just inside the ends of its chains.
class InnerPoints {
 public:
  struct Point {
    glm::dvec2 uv;
    glm::dvec3 position;
  };

  const std::vector<Point>& of(const Face& face, const CompiledFace& compiled) {
    std::call_once(made_, [&] { make(face.surface, compiled); });
    return points_;
  }

 private:
  void make(const Surface& surface, const CompiledFace& compiled) {
    constexpr int side = 8, mostChains = 64;
    const Box2 domain = compiled.grid.domain();
    const MonotoneLoops& loops = compiled.loops;
    const auto add = [&](const glm::dvec2& uv) {
      if (loops.encloses(uv)) points_.push_back({uv, surface.at(uv)});
    };
    for (int cell = 0; cell < side * side; ++cell)
      add(domain.min + domain.size() * (glm::dvec2(glm::ivec2(cell % side, cell / side)) + 0.47) / double{side});
    for (int index = 0; index < sizeOf(loops.chains); index += 1 + sizeOf(loops.chains) / mostChains) {
      const TrimChain& chain = loops.chains[index];
      const TrimPiece& piece = loops.pieces[chain.firstPiece];
      for (const double t : {0.05, 0.5, 0.95}) {
        const glm::dvec2 way = glm::normalize((loops.at(piece, t + 0.01) - loops.at(piece, t - 0.01)) / domain.size());
        add(loops.at(piece, t) + glm::dvec2(-way.y, way.x) * domain.size() * (chain.faceOnLeft ? 0.002 : -0.002));
      }
    }
  }

  std::once_flag made_;
  std::vector<Point> points_;
};

/// The parameters at which a surface passes within `reach` of a point, if it does near `uv`. Most points are well off
/// it, which the first step of Newton's method tells.
std::optional<glm::dvec2> placeOn(const Surface& surface, const glm::dvec3& point, glm::dvec2 uv, double reach) {
  const Box2 domain = surface.domain();
  for (int step = 0; step < 8; ++step) {
    const SurfacePoint here = surface.view().evaluate(uv);
    const glm::dvec3 offset = point - here.position;
    if (glm::length(offset) <= reach) return uv;
    const glm::dmat2x3 slopes(here.alongU, here.alongV);
    const glm::dvec2 change = glm::inverse(glm::transpose(slopes) * slopes) * (offset * slopes);
    const glm::dvec2 next = glm::clamp(uv + change, domain.min, domain.max);
    if (!(glm::length(slopes * (next - uv)) > 0.5 * glm::length(offset))) break;
    uv = next;
  }
  return std::nullopt;
}

/// The shown faces of one body of one instance.
struct PlacedBody {
  std::vector<int> placements;
  bool isSolid = false;
  /// No face of a solid that has edges lies on another of its own.
  bool mayFoldOnItself = false;
};

class TieFinder {
 public:
  TieFinder(const Scene& scene, const TieSearch& search)
      : scene_(scene), model_(scene.model()), search_(search), inner_(model_.faces.size()) {
    listBodies();
  }

  std::vector<Tie> find() {
    const BoxTree tree(boxes_);
    std::vector<std::vector<Tie>> found(bodies_.size());
    forEachInParallel(sizeOf(bodies_), [&](int own) {
      if (bodies_[own].placements.back() < search_.firstPlacement) return;
      tree.forEachTouching(boxes_[own], [&](int other) {
        if (other < own || (other == own && search_.seesInside && bodies_[own].mayFoldOnItself))
          compareBodies(other, own, found[own]);
      });
    });
    std::vector<Tie> ties;
    for (const std::vector<Tie>& some : found) ties.insert(ties.end(), some.begin(), some.end());
    std::ranges::sort(ties);
    return ties;
  }

 private:
  const Face& faceOf(int placement) const { return model_.faces[scene_.placements()[placement].face]; }
  const CompiledFace& compiledOf(int placement) const { return scene_.compiled(scene_.placements()[placement].face); }
  const glm::dmat4& transformOf(int placement) const {
    return model_.instances[scene_.placements()[placement].instance].modelFromPart;
  }
  /// How far from the face another one may be, and yet count as on it.
  double reachOf(int placement) const {
    return faceOf(placement).tolerance + 1e-6 * compiledOf(placement).bounds.diagonal();
  }
  Box3 boxOf(int placement) const {
    return transformBox(transformOf(placement), compiledOf(placement).bounds.grown(glm::dvec3(reachOf(placement))));
  }
  /// Outwards, in the model's space.
  glm::dvec3 normalAt(int placement, const glm::dvec2& uv) const {
    const glm::dvec3 normal = faceOf(placement).surface.normal(uv) * glm::inverse(glm::dmat3(transformOf(placement)));
    return glm::normalize(normal) * (faceOf(placement).reversed ? -1.0 : 1.0);
  }

  void listBodies() {
    std::vector<const Body*> bodyOf(model_.faces.size());
    for (const Part& part : model_.parts) {
      for (const Body& body : part.bodies) {
        for (const int face : body.faces()) bodyOf[face] = &body;
      }
    }
    std::pair<int, const Body*> last(-1, nullptr);
    for (int index = 0; index < sizeOf(scene_.placements()); ++index) {
      const auto [face, instance] = scene_.placements()[index];
      if (bodyOf[face] == nullptr || faceOf(index).mesh || !scene_.isShown({face, instance})) continue;
      if (const std::pair now(instance, bodyOf[face]); std::exchange(last, now) != now) {
        const bool isSolid = bodyOf[face]->kind == BodyKind::solid;
        bodies_.push_back({{}, isSolid, !isSolid || model_.parts[model_.instances[instance].part].edges.empty()});
        boxes_.emplace_back();
      }
      bodies_.back().placements.push_back(index);
      boxes_.back().add(boxOf(index));
    }
  }

  void compareBodies(int earlier, int later, std::vector<Tie>& ties) {
    const bool countsTouching = search_.seesInside || !bodies_[earlier].isSolid || !bodies_[later].isSolid;
    std::vector<int> near;
    std::vector<Box3> boxes;
    for (const int placement : bodies_[earlier].placements) {
      const Box3 box = boxOf(placement);
      if (!box.touches(boxes_[later])) continue;
      near.push_back(placement);
      boxes.push_back(box);
    }
    const BoxTree tree(boxes);
    for (const int second : bodies_[later].placements) {
      tree.forEachTouching(boxOf(second), [&](int index) {
        const int first = near[index];
        if (first >= second || !coincide(first, second, countsTouching)) return;
        ties.push_back({first, second, !hasFlatPatches(compiledOf(first)) || !hasFlatPatches(compiledOf(second))});
      });
    }
  }

  bool coincide(int first, int second, bool countsTouching) {
    const double leastCosine = 0.9999;
    const auto agree = [&](const glm::dvec3& a, const glm::dvec3& b) {
      return (countsTouching ? std::abs(glm::dot(a, b)) : glm::dot(a, b)) > leastCosine;
    };
    const bool isFirstPlane = isAffine(faceOf(first), compiledOf(first));
    const bool isSecondPlane = isAffine(faceOf(second), compiledOf(second));
    if (isFirstPlane && isSecondPlane) {
      const glm::dvec2 own = compiledOf(first).grid.domain().centre(),
                       other = compiledOf(second).grid.domain().centre();
      const glm::dvec3 normal = normalAt(first, own);
      const glm::dvec3 offset = transformPoint(transformOf(second), faceOf(second).surface.at(other)) -
                                transformPoint(transformOf(first), faceOf(first).surface.at(own));
      if (!agree(normal, normalAt(second, other)) ||
          std::abs(glm::dot(normal, offset)) > reachOf(first) + reachOf(second))
        return false;
    }
    return liesOn(first, second, agree) || liesOn(second, first, agree);
  }

  const std::vector<InnerPoints::Point>& innerPointsOf(int placement) {
    return inner_[scene_.placements()[placement].face].of(faceOf(placement), compiledOf(placement));
  }

  /// Whether an inner point of one face is a point of the other, with normals that `agree`.
  template <class Agree>
  bool liesOn(int own, int other, const Agree& agree) {
    const glm::dmat4 otherFromOwn = glm::inverse(transformOf(other)) * transformOf(own);
    const double reach = reachOf(own) + reachOf(other);
    const Box3 box = compiledOf(other).bounds.grown(glm::dvec3(reach));
    const Surface& surface = faceOf(other).surface;
    for (const InnerPoints::Point& point : innerPointsOf(own)) {
      const glm::dvec3 position = transformPoint(otherFromOwn, point.position);
      if (!box.contains(position) || innerPointsOf(other).empty()) continue;
      const auto distanceOf = [&](const InnerPoints::Point& seed) {
        return glm::dot(seed.position - position, seed.position - position);
      };
      const glm::dvec2 seed = std::ranges::min(innerPointsOf(other), {}, distanceOf).uv;
      const std::optional<glm::dvec2> uv = placeOn(surface, position, seed, reach);
      if (!uv) continue;
      const glm::dvec3 ownNormal = normalAt(own, point.uv), otherNormal = normalAt(other, *uv);
      // Surfaces that touch from opposite sides do so all over.
      if (!agree(ownNormal, otherNormal) && agree(ownNormal, -otherNormal)) return false;
      if (agree(ownNormal, otherNormal) && compiledOf(other).loops.encloses(*uv)) return true;
    }
    return false;
  }

  const Scene& scene_;
  const Model& model_;
  TieSearch search_;
  std::vector<PlacedBody> bodies_;
  std::vector<Box3> boxes_;
  /// For each face. Each is made when first asked for.
  std::vector<InnerPoints> inner_;
};

}  // namespace

std::vector<Tie> findTies(const Scene& scene, const TieSearch& search) { return TieFinder(scene, search).find(); }

std::vector<float> setbacksFor(const Scene& scene, std::vector<Tie> ties, bool isSeenFromCut, float flatStep,
                               float curvedStep) {
  const auto precedence = [&](int placement) { return precedenceOf(placement, scene, isSeenFromCut); };
  for (Tie& tie : ties) {
    if (precedence(tie.second) < precedence(tie.first)) std::swap(tie.first, tie.second);
  }
  std::ranges::stable_sort(ties, {}, [&](const Tie& tie) { return precedence(tie.second); });
  std::vector<int> ranks(scene.placements().size());
  std::vector<float> setbacks(ranks.size());
  for (auto next = ties.begin(); next != ties.end();) {
    const int loser = next->second;
    std::set<int> taken;
    bool isCurved = false;
    for (; next != ties.end() && next->second == loser; ++next) {
      taken.insert(ranks[next->first]);
      isCurved = isCurved || next->isCurved;
    }
    // Along a row of faces that each overlap the next, the ranks would grow without end. There, any free one will do.
    int rank = *taken.rbegin() + 1;
    if (rank > (isCurved ? 1 : 4)) {
      for (rank = 0; taken.contains(rank);) ++rank;
    }
    ranks[loser] = rank;
    setbacks[loser] = static_cast<float>(rank) * (isCurved ? curvedStep : flatStep);
  }
  return setbacks;
}

}  // namespace trimlab

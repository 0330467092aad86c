// The native reader beside OpenCASCADE's, on real files.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <Standard_Version.hxx>

#include "core/brep/integrals.hpp"
#include "core/io/load.hpp"
#include "tests/support/measuring.hpp"

namespace trimlab {
namespace {

struct FaceAsRead {
  FaceIntegrals integrals;
  SurfaceKind kind = SurfaceKind::spline;
  Colour colour{0};
  double tolerance = 0;
  double size = 0;
  int placements = 0;
};

/// By the number of its entity, in the model's space, summed over its placements and the pieces that it was split into.
std::map<std::uint64_t, FaceAsRead> facesAsRead(const Scene& scene, const glm::dvec3& origin) {
  std::map<std::uint64_t, FaceAsRead> faces;
  for (const auto& [id, index] : scene.placements()) {
    const Face& face = scene.model().faces[id];
    const Instance& instance = scene.model().instances[index];
    FaceAsRead& read = faces[scene.document().faceIds.at(id)];
    const glm::dvec3 originInPart = transformPoint(glm::inverse(instance.modelFromPart), origin);
    read.integrals.add(integrateFace(face, scene.compiled(id), originInPart, glm::dmat3(instance.modelFromPart)));
    read.kind = face.kind;
    read.colour = colourOf(scene.model(), id, instance);
    read.tolerance = std::max(read.tolerance, face.tolerance);
    read.size = std::max(read.size, scene.compiled(id).bounds.diagonal());
    ++read.placements;
  }
  return faces;
}

/// One line for each face on which the readers differ by more than its edges' tolerance explains.
std::vector<std::string> disagreementsOn(const std::string& path) {
  const Scene ours = loadScene(path, {.reader = Reader::native, .hidden = true}),
              theirs = loadScene(path, {.reader = Reader::occt, .hidden = true});
  EXPECT_THAT(ours.document().warnings, testing::IsEmpty()) << path;
  const double size = ours.bounds().diagonal();
  const glm::dvec3 origin = ours.bounds().centre() + size * glm::dvec3(0.7, 0.5, 0.3);
  std::map<std::uint64_t, FaceAsRead> own = facesAsRead(ours, origin), other = facesAsRead(theirs, origin);
  for (const auto& [id, face] : other) own[id];
  std::vector<std::string> found;
  const auto orderOf = [](const Scene& scene) {
    std::vector<std::uint64_t> ids = scene.document().faceIds;
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
  };
  if (orderOf(ours) != orderOf(theirs)) found.push_back(std::filesystem::path(path).stem().stem().string() + " order");
  for (const auto& [id, face] : own) {
    const FaceAsRead& peer = other[id];
    const FaceIntegrals &a = face.integrals, &b = peer.integrals;
    const double slack = 1e-4 * a.area + 4 * std::max(face.tolerance, peer.tolerance) * face.size * face.placements;
    std::string how;
    if (std::abs(a.area - b.area) > slack)
      how = "area";
    else if (glm::distance(a.areaMoment, b.areaMoment) > 2 * slack * size)
      how = "place";
    else if (std::abs(a.volume - b.volume) > slack * size)
      how = "side";
    else if (face.kind != peer.kind)
      how = "kind";
    else if (glm::distance(face.colour, peer.colour) > 0.01)
      how = "colour";
    if (how.empty()) continue;
    found.push_back(fmt::format("{} #{} {}", std::filesystem::path(path).stem().stem().string(), id, how));
    fmt::print("{}: {} of {} mm², and {} of {} mm²\n", found.back(), nameOf(face.kind), a.area, nameOf(peer.kind),
               b.area);
  }
  return found;
}

std::vector<std::string> disagreementsOn(const std::vector<std::string>& paths) {
  std::vector<std::string> found;
  for (const std::string& path : paths) std::ranges::copy(disagreementsOn(path), std::back_inserter(found));
  return found;
}

TEST(TwoReaders, AgreeOnEveryFaceOfTheSamples) { EXPECT_THAT(disagreementsOn(realStepFiles()), testing::IsEmpty()); }

TEST(TwoReaders, AgreeOnEveryFaceOfTheSharedModels) {
  if (realStepFiles(sharedModel("")).empty()) GTEST_SKIP() << noSharedModels;
  EXPECT_THAT(disagreementsOn(realStepFiles(sharedModel(""))), testing::IsEmpty());
}

TEST(TwoReaders, AgreeOnTheCorpusButWhereOpenCascadeIsWrong) {
  if (realStepFiles(sharedModel("../corpus")).empty()) GTEST_SKIP() << noSharedModels;
  std::vector<std::string> found = disagreementsOn(realStepFiles(sharedModel("../corpus")));
  // It keeps the wrong side of this sphere, whose mirror image has 10,789 mm², and then turns the solid inside out.
  EXPECT_EQ(std::erase(found, "head-back-b473 #314 area"), 1U);
  std::erase_if(found,
                [](const std::string& line) { return line.starts_with("head-back-b473") && line.ends_with("side"); });
  // The sliver between this face's three edges has 0.018 mm², and it finds 0.046.
  std::erase(found, "motor-holder-so101-base-35da #3683 area");
  // It has the faces of this file in another order than the file's shells do.
  std::erase(found, "2463-266c order");
#if OCC_VERSION_HEX >= 0x070700
  // Version 7.6 agrees with us on these. Version 8 keeps the rest of the torus for six fillets, and turns faces beside
  // them. It also drops a colour that is given to a whole representation, and reorders the solid that it turns.
  std::erase(found, "head-back-b473 order");
  for (const int fillet : {7970, 15735, 15774, 16328, 18949, 19076})
    std::erase(found, fmt::format("2463-266c #{} area", fillet));
  std::erase_if(found, [](const std::string& line) {
    return (line.starts_with("2463-266c") && line.ends_with("side")) ||
           (line.starts_with("sewfaces-256a") && line.ends_with("colour"));
  });
#endif
  EXPECT_THAT(found, testing::IsEmpty());
}

}  // namespace
}  // namespace trimlab

// Whether an edited scene still is what its user takes it for.
#pragma once

#include <gtest/gtest.h>

#include <ranges>

#include "core/scene/openings.hpp"
#include "core/step/write.hpp"
#include "tests/support/measuring.hpp"
#include "tests/support/occt_verdict.hpp"

namespace trimlab {

/// Its STEP has the solids that trimlab counts, which OpenCASCADE finds valid and closed at the faces' tolerance, and
/// with trimlab's volume to within that share. The STL of those solids is watertight.
inline testing::AssertionResult exportsAsSolid(const Scene& scene, double volumeShare = 1e-6) {
  const Census census = takeCensus(scene);
  const double volume = measureScene(scene, census).volume;
  std::vector<std::string> warnings;
  const OcctVerdict verdict = occtVerdictOn(encodeStep(scene, "edited", warnings), true);
  for (const Opening& opening : findOpenings(scene)) warnings.push_back(describe(opening, scene.model()));
  if (!warnings.empty()) return testing::AssertionFailure() << warnings.front();
  if (census.solids == 0 || verdict.solids != census.solids)
    return testing::AssertionFailure() << census.solids << " solids, of which OpenCASCADE finds " << verdict.solids;
  if (!verdict.isValid || !verdict.isClosed)
    return testing::AssertionFailure() << "OpenCASCADE finds it " << (verdict.isValid ? "open" : "not valid");
  const double tolerance = std::ranges::max(scene.model().faces | std::views::transform(&Face::tolerance));
  if (verdict.tolerance > tolerance + 1e-6 * scene.bounds().diagonal())
    return testing::AssertionFailure() << "OpenCASCADE finds an edge " << verdict.tolerance << " mm off its faces";
  if (!(std::abs(verdict.volume - volume) <= volumeShare * volume))
    return testing::AssertionFailure() << "the volume is " << volume << ", but " << verdict.volume << " to OpenCASCADE";
  Model solids = storedModel(scene);
  for (const Part& part : solids.parts) {
    for (const Body& body : part.bodies) {
      if (body.kind == BodyKind::solid) continue;
      for (const int face : body.faces()) solids.faces[face].hidden = true;
    }
  }
  const BodyMesh mesh = exportedMesh(Scene(std::move(solids)), 0);
  if (mesh.faultyEdges() > 0)
    return testing::AssertionFailure() << "the STL has " << mesh.faultyEdges() << " faulty edges";
  if (!(std::abs(volumeOf(mesh) - volume) <= 0.01 * volume))
    return testing::AssertionFailure() << "the volume is " << volume << ", but " << volumeOf(mesh) << " in the STL";
  return testing::AssertionSuccess();
}

}  // namespace trimlab

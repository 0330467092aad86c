// How the kernel rasteriser calls a technique's trim test, which is its GLSL compiled as C++.
#pragma once

#include "cuda/kernels/tiles.hpp"
#include "cuda/portable/glsl.hpp"
#include "cuda/trim_sampling.hpp"

namespace trimlab {
namespace glsl {

/// The base of a test. The test has the buffers of its shader as members, and includes that shader's text.
struct TrimTest {
  /// A test that hides this with true leaves to the faces' `CoverMap`s all the points that those can decide, whenever
  /// the frame culls. That is for a test that is exact, and whose own cost is not what is being studied.
  static constexpr bool trustsCoverMaps = false;

  bool notesEdges = false;
#include "cuda/portable/trim_query.inc"
};

template <class Test>
struct TrimSampler : Test {
  using TrimQuery = TrimTest::TrimQuery;
  using Test::isInside, Test::trimEdge;

  HalfPlanes halfPlane;
#include "cuda/portable/trim_sampling.inc"
};

}  // namespace glsl

namespace raster {

/// Some points of one tile, in its own coordinates.
struct PointBatch {
  int count;
  const float* u;
  const float* v;
  /// It gets the answers.
  bool* isInside;
};

/// A fragment whose test may look at more than one point.
struct FragmentQuery {
  glm::vec2 local;
  glm::vec2 localAlongX;
  glm::vec2 localAlongY;
  /// That of its pixel.
  glm::vec2 centre;
  TrimSampling sampling;
  int samplesAcross;
  int crowdedLoops;
  glsl::HalfPlanes halfPlanes;
};

struct FragmentAnswer {
  glsl::SampleMask covered;
  int fetches;
};

/// The two questions that a block asks.
template <class Test>
struct InlineTest {
  Test test;

  TRIMLAB_HOST_DEVICE void testPoints(const TileRecord& tile, const PointBatch& batch) const {
    Test own = test;
    own.notesEdges = false;
    glsl::TrimTest::TrimQuery query{own.trimDataOf(tile)};
    for (int point = 0; point < batch.count; ++point) {
      query.local = {batch.u[point], batch.v[point]};
      query.uv = tile.origin + query.local * tile.size;
      batch.isInside[point] = own.isInside(query);
    }
  }

  TRIMLAB_OUTLINED_ON_GPU FragmentAnswer testFragment(const TileRecord& tile, const FragmentQuery& fragment) const {
    glsl::TrimSampler<Test> sampler{test, fragment.halfPlanes};
    const glsl::TrimTest::TrimQuery query{sampler.trimDataOf(tile),
                                          fragment.local,
                                          fragment.localAlongX,
                                          fragment.localAlongY,
                                          tile.origin + fragment.local * tile.size,
                                          fragment.localAlongX * tile.size,
                                          fragment.localAlongY * tile.size};
    if (fragment.sampling == TrimSampling::grid)
      return {sampler.testGrid(query, fragment.centre, fragment.samplesAcross, 0, 0), 0};
    if (fragment.sampling == TrimSampling::crowded)
      return {sampler.testCrowded(query, fragment.centre, fragment.crowdedLoops), 0};
    sampler.notesEdges = fragment.sampling == TrimSampling::search;
    const bool isInside = sampler.isInside(query);
    if (sampler.notesEdges) return {sampler.maskFromSearch(query, isInside), 0};
    return {isInside ? glsl::allSamples : glsl::noSamples, sampler.trimCost};
  }
};

/// The same with the test's type taken away, so that the CPU's vector code is compiled once for all techniques.
class ErasedTest {
 public:
  template <class Test>
  explicit ErasedTest(const InlineTest<Test>& test)
      : test_(&test), testPoints_(callTestPoints<Test>), testFragment_(callTestFragment<Test>) {}

  void testPoints(const TileRecord& tile, const PointBatch& batch) const { testPoints_(test_, tile, batch); }
  FragmentAnswer testFragment(const TileRecord& tile, const FragmentQuery& fragment) const {
    return testFragment_(test_, tile, fragment);
  }

 private:
  template <class Test>
  __attribute__((flatten)) static void callTestPoints(const void* test, const TileRecord& tile,
                                                      const PointBatch& batch) {
    static_cast<const InlineTest<Test>*>(test)->testPoints(tile, batch);
  }
  template <class Test>
  static FragmentAnswer callTestFragment(const void* test, const TileRecord& tile, const FragmentQuery& fragment) {
    return static_cast<const InlineTest<Test>*>(test)->testFragment(tile, fragment);
  }

  const void* test_;
  void (*testPoints_)(const void*, const TileRecord&, const PointBatch&);
  FragmentAnswer (*testFragment_)(const void*, const TileRecord&, const FragmentQuery&);
};

/// For surfaces that come trimmed.
struct NoTest : glsl::TrimTest {
  TRIMLAB_HOST_DEVICE static glm::ivec4 trimDataOf(const TileRecord& /*tile*/) { return glm::ivec4(0); }
  TRIMLAB_HOST_DEVICE static bool isInside(const TrimQuery& /*query*/) { return true; }
};

}  // namespace raster
}  // namespace trimlab

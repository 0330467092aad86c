#include <gtest/gtest.h>

#include "core/demo/demos.hpp"
#include "cuda/edge_pixels.hpp"
#include "techniques/table/kernels/intercept_table.hpp"
#include "tests/support/processors.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

using namespace techniques::table;

class Planning : public testing::Test {
 protected:
  bool plan(const Scene& scene, const Camera& camera) {
    view = View(camera, {800, 600}, scene.bounds());
    const bool changed = planner.update(scene, view, {PlanProducts::all(), tolerance}, clock);
    if (changed) table.build(planner.view());
    return changed;
  }
  ShuffledProcessor<>& processor() const { return static_cast<ShuffledProcessor<>&>(backend->processor()); }

  std::unique_ptr<Graphics> graphics = makeHostGraphics();
  std::unique_ptr<Backend> backend = makeHostBackend(std::make_unique<ShuffledProcessor<>>(), *graphics);
  Planner planner{*backend, {.pattern = GridPattern::tessellator}};
  InterceptTable table{*backend};
  StageClock clock;
  View view;
  double tolerance = 0.5;
};

/// Reads a plan as the evaluation shader does.
struct Tessellation {
  std::vector<glm::vec2> grid;
  std::vector<glm::vec4> nets;

  glm::dvec3 vertex(const TileRecord& tile, const glm::ivec2& step) const {
    const glm::ivec2 rows = tile.grids + step * (glm::max(tile.levels, 2) / tile.levels) * (tile.degrees + 2);
    const glm::ivec2 first(grid[rows.x].x, grid[rows.y].x);
    glm::vec4 sum(0);
    for (int j = 0; j <= tile.degrees.y; ++j) {
      for (int i = 0; i <= tile.degrees.x; ++i) {
        sum += grid[rows.x + 1 + i].x * grid[rows.y + 1 + j].x *
               nets[tile.firstPoint + (first.y + j) * tile.pointsAlongU + first.x + i];
      }
    }
    return glm::dvec3(sum) / static_cast<double>(sum.w);
  }
};

class ErrorBound : public Planning, public testing::WithParamInterface<int> {};

TEST_P(ErrorBound, NoPointOfATriangleIsFurtherThanTheToleranceFromTheSurface) {
  Random random(GetParam());
  Face face = random.face();
  face.loops.clear();
  const Scene scene(modelOf({face}));
  const Box2 domain = face.surface.domain();
  const glm::dvec3 target = face.surface.at(random.pointIn(domain));
  tolerance = GetParam() % 2 == 0 ? 0.5 : 2;
  plan(scene, {.eye = target + random.direction() * (300.0 / (1 << GetParam() % 8)), .target = target});

  const Tessellation tessellation{planner.basisGrid().download(), planner.nets().download()};
  double worst = 0;
  for (const TileRecord& tile : planner.tiles().download()) {
    for (int sample = 0; sample < 500; ++sample) {
      const glm::ivec2 cell{random.integer(0, tile.levels.x - 1), random.integer(0, tile.levels.y - 1)};
      const glm::dvec2 within = random.pointIn({{0, 0}, {1, 1}});
      // The triangle at the nearer of two opposite corners; odd samples take the other diagonal.
      const bool flipped = sample % 2 == 1;
      const bool far = (flipped ? 1 - within.x : within.x) + within.y > 1;
      const glm::ivec2 corner(far != flipped ? 1 : 0, far ? 1 : 0);
      const glm::dvec2 offset = glm::abs(within - glm::dvec2(corner));
      const glm::dvec3 drawn = tessellation.vertex(tile, cell + corner) * (1 - offset.x - offset.y) +
                               tessellation.vertex(tile, cell + glm::ivec2(1 - corner.x, corner.y)) * offset.x +
                               tessellation.vertex(tile, cell + glm::ivec2(corner.x, 1 - corner.y)) * offset.y;
      const glm::dvec2 local = (glm::dvec2(cell) + within) / glm::dvec2(tile.levels);
      const glm::dvec2 uv = domain.min + (glm::dvec2(tile.origin) + local * glm::dvec2(tile.size)) * domain.size();
      const glm::dvec3 exact = view.toEye(face.surface.at(uv));
      if (exact.z > 0 || !Box2{{0, 0}, view.size}.contains(view.toPixel(exact))) continue;
      worst = std::max(worst, glm::distance(view.toPixel(drawn), view.toPixel(exact)));
    }
  }
  EXPECT_LE(worst, tolerance);
  // A bound that is far too safe would waste triangles.
  EXPECT_GT(worst, tolerance / 50);
}

INSTANTIATE_TEST_SUITE_P(Seeds, ErrorBound, testing::Range(0, 24));

TEST_F(Planning, EveryRowOfTheTableIsSortedAndEven) {
  const Scene scene(makeDemo("demo:plate,holes=2000"));
  plan(scene, defaultCamera(scene.bounds(), 1));
  const std::vector<Intercept> intercepts = table.intercepts().download();
  int longest = 0;
  for (const glm::ivec2& row : table.rows().download()) {
    ASSERT_EQ((row.y - row.x) % 2, 0);
    ASSERT_TRUE(std::is_sorted(intercepts.begin() + row.x, intercepts.begin() + row.y));
    longest = std::max(longest, row.y - row.x);
  }
  EXPECT_EQ(longest, 2 * 53 + 2);
}

TEST_F(Planning, AnUnchangedViewLaunchesNothing) {
  const Scene scene(makeDemo("demo:plate"));
  EXPECT_TRUE(plan(scene, defaultCamera(scene.bounds(), 1)));
  const int launches = processor().launches;
  EXPECT_FALSE(plan(scene, defaultCamera(scene.bounds(), 1)));
  EXPECT_EQ(processor().launches, launches);
}

// `PtxFrame` counts the same for a whole picture, with OpenGL's share.
TEST_F(Planning, AllKernelsOfASteadyFrameAllocateNothingAndWaitTwice) {
  const Scene scene(makeDemo("demo:rotor"));
  const Camera camera = defaultCamera(scene.bounds(), 1);
  EdgePixels edges(*backend);
  const auto runFrame = [&](const Camera& from) {
    planner.update(scene, View(from, {800, 600}, scene.bounds()), {PlanProducts::all()}, clock);
    table.start(planner.view());
    edges.find(planner, planner.facings(), glsl::usualHalfWidth);
    table.finish();
  };
  runFrame(camera);
  processor().allocations = processor().downloads = processor().waits = 0;
  const std::size_t uploaded = planner.deviceScene().uploadedBytes();
  runFrame(camera.orbited(0.1));
  EXPECT_GT(edges.count(), 0);
  EXPECT_EQ(processor().allocations, 0);
  // The totals of the plan, of the table and of the edge pixels.
  EXPECT_EQ(processor().downloads, 3);
  EXPECT_EQ(processor().waits, 2);
  EXPECT_EQ(planner.deviceScene().uploadedBytes(), uploaded);
}

TEST_F(Planning, EachProductIsComputedOnlyIfItIsAskedFor) {
  const Scene scene(makeDemo("demo:rotor"));
  const View whole(defaultCamera(scene.bounds(), 1), {800, 600}, scene.bounds());
  using Labels = std::set<std::string>;
  const auto kernelsFor = [&](const PlanProducts& products) {
    processor().labels.clear();
    planner.update(scene, whole, {products}, clock);
    return processor().labels;
  };
  const Labels always = kernelsFor({});
  EXPECT_GT(planner.tileCount(), 0);
  const auto addedBy = [&](const PlanProducts& products) {
    Labels added;
    std::ranges::set_difference(kernelsFor(products), always, std::inserter(added, added.end()));
    return added;
  };
  EXPECT_EQ(addedBy({.tileRecords = Use::drawing}), Labels{"write tile records"});
  EXPECT_EQ(addedBy({.facePoints = true}), Labels{"write face points"});
  EXPECT_EQ(addedBy({.splines = Use::kernels}), (Labels{"fill basis grid", "find blends", "write nets"}));
  EXPECT_EQ(addedBy({.trimSegments = true}), (Labels{"count segments", "list segments", "evaluate segments"}));
  EXPECT_TRUE(addedBy({.boundaryLines = Use::kernels}).contains("write lines"));
  EXPECT_TRUE(addedBy({.facings = true}).contains("measure facing"));
  // What only kernels read stays out of OpenGL's buffers.
  for (const std::vector<std::byte>& output : planner.workspace().downloadOutputs()) EXPECT_TRUE(output.empty());
}

TEST_F(Planning, AnEstimateThatFallsShortCostsRunsAndChangesNothing) {
  const Scene scene(makeDemo("demo:plate,holes=5000"));
  const PlanRequest fine{.products = PlanProducts::all(), .tolerancePixels = 0.02};
  const View whole(defaultCamera(scene.bounds(), 1), {1280, 720}, scene.bounds());
  planner.update(scene, whole, fine, clock);
  const int firstRuns = planner.workspace().runCount();
  EXPECT_GT(firstRuns, 1);
  const auto first = planner.workspace().downloadOutputs();
  planner.update(Scene(scene.model()), whole, fine, clock);
  EXPECT_EQ(planner.workspace().runCount(), firstRuns + 1);
  EXPECT_TRUE(planner.workspace().downloadOutputs() == first);
}

TEST_F(Planning, AnEditUploadsThatFaceAlone) {
  Scene scene(makeDemo("demo:rotor"));
  const Camera camera = defaultCamera(scene.bounds(), 1);
  plan(scene, camera);
  const std::size_t whole = planner.deviceScene().uploadedBytes();
  Face face = scene.model().faces[7];
  face.surface.points[1].z += 1;
  scene.replaceFace(7, face);
  EXPECT_TRUE(plan(scene, camera));
  EXPECT_GT(planner.deviceScene().uploadedBytes(), whole);
  EXPECT_LT(planner.deviceScene().uploadedBytes(), whole + whole / 100);
}

TEST_F(Planning, TablesCoverOnlyWhatIsInView) {
  const Scene scene(makeDemo("demo:plate"));
  const Face& face = scene.model().faces[0];
  const glm::dvec3 rim = face.surface.at(face.loops[5][0].curve.at(1));
  plan(scene, {.eye = rim + glm::dvec3(0, -10, 20), .target = rim});
  const std::size_t near = table.usedBytes();
  plan(scene, {.eye = rim + glm::dvec3(0, -10, 20) / 1e4, .target = rim});
  EXPECT_LT(table.usedBytes(), 3 * near);
  plan(scene, {.eye = {0, 0, 100}, .target = {0, 1, 200}});
  EXPECT_EQ(planner.tileCount(), 0);
  EXPECT_EQ(table.usedBytes(), 0U);
}

}  // namespace
}  // namespace trimlab

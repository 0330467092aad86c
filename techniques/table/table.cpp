// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces". The kernels are in
// techniques/table/kernels/intercepts.hpp and the test in techniques/table/table.glsl.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/table/ballot.hpp"
#include "techniques/table/joint_tables.hpp"
#include "techniques/table/kernels/table_test.hpp"

namespace trimlab::techniques::table {
namespace {

const Option<std::string> densityOption{
    .name = "density",
    .standard = "bound",
    .choices = {{"bound", "A proven bound on the derivatives"},
                {"votes", "The paper's: what the fragments of the frame before found, with an extra pass after a jump"},
                {"fresh-votes", "What the fragments find in an extra pass, for every frame"}},
    .help = "How the table's scan lines are spaced"};
const Option<double> lineDensityOption{.name = "line-density",
                                       .standard = 0,
                                       .range = {0, 64},
                                       .unit = "lines a pixel",
                                       .help = "Scan lines for each pixel; 0 follows the tolerance"};
const Option<bool> jointTableOption{
    .name = "joint-table", .standard = false, .help = "The paper's: the patches of a joint domain share one table"};

class TableTrim final : public TrimTechnique, private KernelTrimTest {
 public:
  TableTrim(Backend& backend, const Settings& settings) : table_(backend) {
    if (densityOption.in(settings) != "bound") ballot_.emplace(densityOption.in(settings) == "fresh-votes");
    if (jointTableOption.in(settings)) joints_.emplace(backend);
  }

  ShaderText glsl() const override {
    ShaderText shader = ShaderText::including("techniques/table/table.glsl");
    if (ballot_ && ballot_->isOpenWhileDrawing()) shader.prelude.insert(0, "#define VOTES\n");
    if (joints_ && joints_->count() > 0) shader.prelude.insert(0, "#define JOINTS\n");
    return shader;
  }

  void update(const Frame& frame, SurfaceTechnique& surface) override {
    const double forcedDensity = lineDensityOption.in(frame.settings);
    votes_ = ballot_ ? ballot_->votesFor(frame, surface) : std::vector<int>();
    if (joints_) {
      joints_->update(frame, forcedDensity);
      if (joints_->count() > 0) votes_.resize(frame.plan->view().bandCount, countCeiling);
      for (const int band : joints_->replacedBands()) votes_[band] = CountScanLines::noLines;
    }
    table_.start(frame.plan->view(), votes_, forcedDensity);
  }
  void finishUpdate() override { table_.finish(); }

  PlanProducts reads() const override { return {.tileExtents = joints_.has_value(), .trimSegments = true}; }

  void bind() const override {
    textures_.bind(firstUnit, table_);
    if (ballot_) ballot_->bind();
    if (joints_ && joints_->count() > 0) joints_->bind(firstUnit + 3);
  }

  const KernelTrimTest* forKernels() const override { return this; }
  void drawBlocks(const BlockLaunch& launch) const override {
    launch.with(
        shader::TableTest{{}, table_.strips().usedSpan(), table_.rows().usedSpan(), table_.intercepts().usedSpan()});
  }

  std::size_t bytes() const override { return table_.usedBytes() + (joints_ ? joints_->usedBytes() : 0); }
  std::size_t allocatedBytes() const override {
    return table_.workspace().capacityBytes() + (joints_ ? joints_->allocatedBytes() : 0);
  }

  Sketch sketch(const Scene& /*scene*/, const Planner& plan, const SketchRequest& request) const override {
    const std::vector<glm::ivec2> strips = table_.strips().download();
    const std::vector<glm::ivec2> rows = table_.rows().download();
    const std::vector<Intercept> intercepts = table_.intercepts().download();
    Sketch sketch;
    std::map<int, int> linesOfStrips;
    for (const TileRecord& tile : plan.tiles().download()) {
      if (tile.placement != request.placement || tile.index < plan.completeTileCount()) continue;
      const Box2 box{tile.origin, tile.origin + tile.size};
      const glm::ivec2 strip = strips[tile.row];
      linesOfStrips[tile.row] = strip.y;
      sketch.addCell(box, false, false);
      forEachLineInView(request, box, 1, strip.y, 0.5, [&](int row, const auto& line) {
        sketch.lines.push_back(line);
        for (int i = rows[strip.x + row].x; i < rows[strip.x + row].y; ++i) {
          const double share = std::ldexp(intercepts[i], -interceptBits) - tile.column;
          if (share >= 0 && share <= 1) sketch.dots.emplace_back(between(box.min.x, box.max.x, share), line[0].y);
        }
      });
    }
    int lines = 0;
    for (const auto& [strip, count] : linesOfStrips) lines += count;
    sketch.caption =
        fmt::format("Strips in view: {}, with {} scan lines. Red dots are intercepts; zoom in to see each.",
                    linesOfStrips.size(), lines);
    return sketch;
  }

 private:
  InterceptTable table_;
  TableTextures textures_;
  std::optional<Ballot> ballot_;
  std::optional<JointTables> joints_;
  std::vector<int> votes_;
};

/// Only the shader votes, and maps fragments into a joint domain.
bool runsInKernels(const Settings& settings) {
  return densityOption.in(settings) == "bound" && !jointTableOption.in(settings);
}

}  // namespace

TrimEntry describe() {
  return {.name = "table",
          .help = "Sorted u-intercepts on scan lines that follow the view (Wu and Peters)",
          .options = {densityOption, lineDensityOption, jointTableOption},
          .runsInKernels = runsInKernels,
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<TableTrim>(device.backend, settings);
          }};
}

}  // namespace trimlab::techniques::table

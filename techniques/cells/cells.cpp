// trimlab's own technique; see techniques/cells/cell_grid.hpp. A tile keeps its grid while its window and its level of
// detail last, and instances share it.

#include <fmt/format.h>
#include <bit>
#include <unordered_map>
#include "core/support/parallel.hpp"
#include "render/registry.hpp"
#include "techniques/cells/cell_grid.hpp"
#include "techniques/cells/kernels/cells_test.hpp"
#include "techniques/shared/uploaded_buffer.hpp"

namespace trimlab::techniques::cells {
namespace {

struct CellKey {
  Revision revision;
  int face;
  /// The error is 2 to this power.
  int level;
  glm::dvec2 from;
  glm::dvec2 to;

  bool operator==(const CellKey&) const = default;

  struct Hash {
    std::size_t operator()(const CellKey& key) const {
      std::uint64_t hash = (key.revision * 64 + key.level) * mostPlacements + key.face;
      for (const double value : {key.from.x, key.from.y, key.to.x, key.to.y})
        hash = std::rotl(hash * 0x9E3779B97F4A7C15, 29) ^ std::bit_cast<std::uint64_t>(value);
      return hash;
    }
  };
};

/// The level follows the size that the tile would have if it faced the eye, so it seldom changes as the model turns.
int levelOfDetail(const TileExtent& tile, double errorPixels) {
  const glm::vec2 pixels = glm::min(tile.facingPixels, 4.0F * tile.pixels);
  return std::clamp(std::ilogb(CellGrid::extent * errorPixels / (glm::length(pixels) + 1e-3)), 0, 13);
}

/// The `Grid` of `cells.glsl`.
struct GridHeader {
  int firstCellTexel;
  glm::ivec2 size;
  int cellBits;
};

class CellsTrim final : public TrimTechnique, private KernelTrimTest {
 public:
  explicit CellsTrim(const Device& device) : headerBuffer_(device), texels_(device) {}

  ShaderText glsl() const override { return ShaderText::including("techniques/cells/cells.glsl"); }

  PlanProducts reads() const override { return {.tileExtents = true}; }

  void update(const Frame& frame, SurfaceTechnique& /*surface*/) override {
    const Planner& plan = *frame.plan;
    plan.readTiles(plan.completeTileCount(), tiles_);
    findGrids(frame);
    forEachInParallel(sizeOf(fresh_), [&](int i) {
      const CellKey& key = fresh_[i]->first;
      fresh_[i]->second.grid =
          buildCells(frame.scene.compiled(key.face).loops, {key.from, key.to}, std::exp2(key.level));
    });
    upload();
    headers_.assign(plan.completeTileCount(), {});
    for (const Entry* entry : ofTiles_) {
      const CellGrid& grid = entry->second.grid;
      headers_.push_back({entry->second.firstTexel + grid.nodeCount, grid.size, grid.cellBits});
    }
    headerBuffer_.assign<GridHeader>(headers_);
  }

  void bind() const override {
    headerTexture_.bind(firstUnit, headerBuffer_.forOpenGl(), headers_.size());
    texelTexture_.bind(firstUnit + 1, texels_.forOpenGl(), storedTexels_);
    wordTexture_.bind(firstUnit + 2, texels_.forOpenGl(), 4 * storedTexels_);
  }

  const KernelTrimTest* forKernels() const override { return this; }
  bool yieldsToSmallForms() const override { return true; }
  void drawBlocks(const BlockLaunch& launch) const override {
    launch.with(shader::CellsTest{{},
                                  headerBuffer_.forKernels<glm::ivec4>(headers_.size()),
                                  texels_.forKernels<glm::uvec4>(storedTexels_),
                                  texels_.forKernels<glm::uint>(4 * storedTexels_)});
  }

  std::size_t bytes() const override { return (neededTexels_ + ofTiles_.size()) * sizeof(glm::uvec4); }
  std::size_t allocatedBytes() const override { return texels_.bytes() + headerBuffer_.bytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const override {
    Sketch sketch;
    for (int tile = 0; tile < sizeOf(tiles_); ++tile) {
      if (tiles_[tile].placement != request.placement) continue;
      const CellGrid& grid = ofTiles_[tile]->second.grid;
      const Box2 domain = scene.compiled(tiles_[tile].face).grid.domain();
      const glm::dvec2 size = tiles_[tile].uv.size() / domain.size() / glm::dvec2(grid.size);
      for (int cell = 0; cell < grid.size.x * grid.size.y; ++cell) {
        const glm::dvec2 corner = (tiles_[tile].uv.min - domain.min) / domain.size() +
                                  size * glm::dvec2(glm::ivec2(cell % grid.size.x, cell / grid.size.x));
        sketch.addCell({corner, corner + size}, grid.cell(cell) > 1, grid.cell(cell) != 0);
      }
    }
    sketch.caption = fmt::format("{} cells in view. Yellow ones hold arcs.", sketch.cells.size());
    return sketch;
  }

 private:
  struct Stored {
    CellGrid grid;
    int firstTexel = -1;
    std::uint64_t lastNeeded = 0;
  };
  using Entry = std::pair<const CellKey, Stored>;

  void findGrids(const Frame& frame) {
    const double errorPixels = frame.trimErrorPixels();
    ++updates_;
    // No grid of another model can be needed again.
    if (std::exchange(loadRevision_, frame.scene.loadRevision()) != frame.scene.loadRevision()) {
      grids_.clear();
      storedTexels_ = 0;
    }
    ofTiles_.clear();
    needed_.clear();
    fresh_.clear();
    for (const TileExtent& tile : tiles_) {
      Entry& entry = *grids_
                          .try_emplace({frame.scene.revisionOf(tile.face), tile.face, levelOfDetail(tile, errorPixels),
                                        tile.uv.min, tile.uv.max})
                          .first;
      ofTiles_.push_back(&entry);
      if (std::exchange(entry.second.lastNeeded, updates_) == updates_) continue;
      needed_.push_back(&entry);
      if (entry.second.firstTexel < 0) fresh_.push_back(&entry);
    }
  }

  /// Appends the new grids. Once most of the buffer is stale, it starts again with those that are needed.
  void upload() {
    constexpr std::size_t alwaysKept = 1 << 19;
    neededTexels_ = 0;
    for (const Entry* entry : needed_) neededTexels_ += entry->second.grid.texels.size();
    if (storedTexels_ > 8 * neededTexels_ + alwaysKept) {
      std::erase_if(grids_, [&](const Entry& entry) { return entry.second.lastNeeded != updates_; });
      storedTexels_ = 0;
      fresh_ = needed_;
    }
    std::vector<glm::uvec4> added;
    for (Entry* entry : fresh_) {
      entry->second.firstTexel = static_cast<int>(storedTexels_ + added.size());
      added.insert(added.end(), entry->second.grid.texels.begin(), entry->second.grid.texels.end());
    }
    const std::size_t bytes = (storedTexels_ + added.size() + 1) * sizeof(glm::uvec4);
    if (bytes > texels_.bytes()) texels_.reserve(2 * bytes);
    texels_.write(storedTexels_ * sizeof(glm::uvec4), added.data(), added.size() * sizeof(glm::uvec4));
    storedTexels_ += added.size();
  }

  std::unordered_map<CellKey, Stored, CellKey::Hash> grids_;
  Revision loadRevision_ = 0;
  std::uint64_t updates_ = 0;
  std::vector<TileExtent> tiles_;
  std::vector<Entry*> ofTiles_;
  std::vector<Entry*> needed_;
  std::vector<Entry*> fresh_;
  std::size_t neededTexels_ = 0;
  std::size_t storedTexels_ = 0;
  std::vector<GridHeader> headers_;
  UploadedBuffer headerBuffer_;
  UploadedBuffer texels_;
  BufferTexture headerTexture_{GL_RGBA32I};
  BufferTexture texelTexture_{GL_RGBA32UI};
  BufferTexture wordTexture_{GL_R32UI};
};

}  // namespace

TrimEntry describe() {
  return {
      .name = "cells",
      .help = "A kept grid on each tile, whose cells hold a parity and a few arcs",
      .runsInKernels = withAnySettings,
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<CellsTrim>(device); }};
}

}  // namespace trimlab::techniques::cells

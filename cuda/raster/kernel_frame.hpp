#pragma once

#include "cuda/edge_lines.hpp"
#include "cuda/raster/binned_primitives.hpp"
#include "cuda/raster/image_store.hpp"

namespace trimlab::raster {

/// Runs the passes of the kernel rasteriser on one back end, as one run of one workspace, and holds their picture.
class KernelFrame {
 public:
  /// See `BlockJob::lanes`.
  KernelFrame(Backend& backend, int lanes);

  /// `crowdedLoops` is empty unless some face is crowded.
  void draw(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry,
            std::span<const int> crowdedLoops, StageClock& clock);

  // These are of the last frame; see `Rasteriser`.
  Picture picture(Layers layers) const;
  std::optional<PixelHit> hitAt(const glm::ivec2& pixel) const;
  SharedImages shareImages();
  std::size_t bytes() const { return work_.capacityBytes() + sharing_.capacityBytes(); }

 private:
  void prepareImages(const PictureRequest& request, const KernelPasses& passes);
  void prepareABuffer(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry);
  void uploadLooks(const LookTable& table);
  BlockJob startJob(const PictureRequest& request, const Geometry& geometry, std::span<const int> crowdedLoops);
  void launchPasses(const KernelPasses& passes, const Geometry& geometry, BlockJob job, StageClock& clock);
  void drawBlocks(const BlockJob& job, const Geometry& geometry);
  void addEdges(const EdgeStyle& style, const Geometry& geometry, const BlockJob& job, StageClock& clock);
  void composite(const BlockJob& job);

  int lanes_;
  BlockGrid grid_;
  std::uint32_t background_ = 0;
  Workspace work_;
  Counter one_{work_, "items"};
  Counter blocks_{work_, "blocks"};
  Counter bins_{work_, "bins"};
  BinnedPrimitives primitives_{work_, bins_};

  Counter pixels_{work_, "pixels"};
  GBufferStore picture_{pixels_, blocks_};
  /// What a filter reads: the four samples, or in the first the picture before it is filtered.
  std::array<GBufferStore, 4> unfiltered_{
      {{pixels_, blocks_}, {pixels_, blocks_}, {pixels_, blocks_}, {pixels_, blocks_}}};

  Counter nodeCount_{work_, "partly covered or transparent fragments"};
  Scratch<StoredNode> nodes_{nodeCount_};
  Scratch<PixelList> lists_{pixels_};
  Counter blockRows_{work_, "rows of blocks"};
  Scratch<std::uint64_t> listed_{blockRows_};
  std::shared_ptr<std::byte> halfPlanes_;
  std::shared_ptr<std::byte> looks_;
  std::uint64_t looksSerial_ = 0;
  Counter crowdedCount_{work_, "faces"};
  Scratch<int> crowdedLoops_{crowdedCount_};

  EdgeLines edgeSource_{work_};
  Scratch<PictureLine> edges_{edgeSource_.count()};
  Scratch<int> firstEdgeEntries_{edgeSource_.count()};
  Counter edgeEntryCount_{work_, "edges in bins"};
  Scratch<BinEntry> edgeEntries_{edgeEntryCount_};
  BinHeads<> edgeHeads_{bins_};

  Workspace sharing_;
  Counter sharedBlocks_{sharing_, "blocks"};
  Counter sharedPixels_{sharing_, "pixels"};
  Output<std::uint32_t> sharedColours_{sharedPixels_};
  Output<int> sharedFaces_{sharedPixels_};
};

}  // namespace trimlab::raster

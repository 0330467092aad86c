#include "cuda/raster/kernel_frame.hpp"

#include "cuda/frame_record.hpp"
#include "cuda/raster/draw_blocks.hpp"
#include "cuda/raster/resolve.hpp"

namespace trimlab::raster {

using Filter = KernelPasses::Filter;

KernelFrame::KernelFrame(Backend& backend, int lanes) : lanes_(lanes), work_(backend), sharing_(backend, Use::drawing) {
  one_.fix(1);
  lists_.setUse(Use::none);
}

void KernelFrame::draw(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry,
                       std::span<const int> crowdedLoops, StageClock& clock) {
  prepareImages(request, passes);
  primitives_.prepare(request, passes, geometry);
  if (passes.usesABuffer) prepareABuffer(request, passes, geometry);
  if (request.lookTable != nullptr) uploadLooks(*request.lookTable);
  crowdedCount_.fix(sizeOf(crowdedLoops));
  work_.run([&] { launchPasses(passes, geometry, startJob(request, geometry, crowdedLoops), clock); });
}

void KernelFrame::prepareImages(const PictureRequest& request, const KernelPasses& passes) {
  const BlockGrid grid = BlockGrid::of(request.view.size, work_.processor().spanLength());
  const std::uint32_t background = glsl::packColour(request.background);
  const bool isRenewed = grid != grid_ || background != background_;
  grid_ = grid;
  background_ = background;
  blocks_.fix(grid.blockCount());
  bins_.fix(grid.binCount());
  pixels_.fix(grid.stride() * grid.imageRows());

  picture_.colours.prepare(true, isRenewed);
  picture_.depths.prepare(passes.layersOfFirst.depths, isRenewed);
  picture_.faces.prepare(passes.layersOfFirst.faces, isRenewed);
  for (int sample = 0; sample < sizeOf(unfiltered_); ++sample) {
    const bool isDrawn = passes.filter != Filter::none && sample < sizeOf(passes.samples);
    unfiltered_[sample].colours.prepare(isDrawn, isRenewed);
    unfiltered_[sample].depths.prepare(passes.filter == Filter::averageWithoutCracks, isRenewed);
  }
}

void KernelFrame::prepareABuffer(const PictureRequest& request, const KernelPasses& passes, const Geometry& geometry) {
  lists_.setUse(Use::kernels);
  blockRows_.fix(grid_.blockCount() * grid_.blockSize().y);
  nodeCount_.expect(pixels_.value() * (request.transparent ? 1 : 0.2));
  if (passes.edges)
    edgeEntryCount_.expect(2 * edgeSource_.prepare(*geometry.plan, geometry.facings) + 32.0 * bins_.value());
  if (halfPlanes_) return;
  const std::vector<std::uint64_t> masks = makeHalfPlaneMasks();
  halfPlanes_ = work_.processor().allocate(std::span(masks).size_bytes());
  work_.processor().upload(halfPlanes_.get(), masks.data(), std::span(masks).size_bytes());
}

void KernelFrame::uploadLooks(const LookTable& table) {
  if (table.serial() == looksSerial_) return;
  const std::size_t bytes = std::span(table.texels()).size_bytes();
  looks_ = work_.processor().allocate(bytes);
  work_.processor().upload(looks_.get(), table.texels().data(), bytes);
  looksSerial_ = table.serial();
}

BlockJob KernelFrame::startJob(const PictureRequest& request, const Geometry& geometry,
                               std::span<const int> crowdedLoops) {
  BlockJob job{.frame = frameRecordFor(request), .grid = grid_, .lanes = lanes_, .background = background_};
  if (geometry.kernelMesh.hasTiles()) {
    job.tiles = geometry.plan->tiles().span();
    if (geometry.plan->request().culls && request.show != "cost") job.faces = geometry.plan->deviceScene().faces();
  }
  if (!crowdedLoops.empty()) {
    work_.processor().upload(crowdedLoops_.span().data, crowdedLoops.data(), crowdedLoops.size_bytes());
    job.crowdedLoops = crowdedLoops_.usedSpan();
  }
  if (request.lookTable != nullptr)
    job.looks = {reinterpret_cast<const glm::uvec4*>(looks_.get()), sizeOf(request.lookTable->texels())};
  job.halfPlanes.masks = {reinterpret_cast<const std::uint64_t*>(halfPlanes_.get()),
                          glsl::HalfPlanes::angles * glsl::HalfPlanes::distances};
  primitives_.launch(job);
  return job;
}

void KernelFrame::launchPasses(const KernelPasses& passes, const Geometry& geometry, BlockJob job, StageClock& clock) {
  const GBuffer picture = picture_.open(work_.processor());
  std::array<GBuffer, 4> unfiltered;
  for (int sample = 0; sample < sizeOf(unfiltered); ++sample)
    unfiltered[sample] = unfiltered_[sample].open(work_.processor());
  if (passes.usesABuffer) job.aBuffer = {nodes_.span(), nodeCount_.slot(), lists_.span(), listed_.span()};

  for (int sample = 0; sample < sizeOf(passes.samples); ++sample) {
    job.style = passes.samples[sample];
    job.gBuffer = passes.samples.size() > 1 ? unfiltered[sample] : picture;
    if (passes.filter == Filter::fxaa) job.gBuffer.colours = unfiltered[0].colours;
    drawBlocks(job, geometry);
  }
  clock.lap("draw");
  if (passes.edges) addEdges(*passes.edges, geometry, job, clock);
  if (passes.usesABuffer) composite(job);
  if (passes.usesABuffer) clock.lap("resolve");

  if (passes.filter == Filter::fxaa) {
    work_.launch("filter by fxaa", blocks_, FilterByFxaa{job.frame, grid_, unfiltered[0], picture.colours});
  } else if (passes.filter != Filter::none) {
    work_.launch(
        "average samples", blocks_,
        AverageSamples{job.frame, grid_, unfiltered, passes.filter == Filter::averageWithoutCracks, picture.colours});
  }
  if (passes.closesGapsInLayers)
    work_.launch("close gaps in layers", blocks_,
                 CloseGapsInLayers{job.frame, grid_, job.lines, job.lineLists, job.forms, picture});
  if (!passes.layers) return;
  job.style = *passes.layers;
  job.gBuffer = {{}, picture.depths, picture.faces};
  job.aBuffer = {};
  drawBlocks(job, geometry);
}

void KernelFrame::drawBlocks(const BlockJob& job, const Geometry& geometry) {
  const BlockLaunch launch{work_, blocks_, job};
  if (geometry.kernelTrimTest == nullptr) return launch.with(NoTest());
  geometry.kernelTrimTest->drawBlocks(launch);
}

void KernelFrame::addEdges(const EdgeStyle& style, const Geometry& geometry, const BlockJob& job, StageClock& clock) {
  const PictureLines source = edgeSource_.launch(*geometry.plan, geometry.facings, style.halfWidth);
  const Counter& count = edgeSource_.count();
  const BinLists lists = edgeHeads_.with(edgeEntries_);
  edgeHeads_.clear(work_.processor());
  work_.sum("project edges", count, ProjectEdges{source, grid_, job.crowdedLoops, edges_.span()},
            firstEdgeEntries_.span(), edgeEntryCount_.slot());
  work_.launch("bin edges", count,
               BinLines<PictureLine>{grid_, edges_.span(), count.extent(), firstEdgeEntries_.span(), lists});
  clock.lap("edge pixels");
  work_.launch("add edge fragments", blocks_,
               AddEdgeFragments{job.frame, grid_, style, edges_.span(), lists, job.forms, source.view, job.halfPlanes,
                                job.looks, job.gBuffer, job.aBuffer});
  clock.lap("edges");
}

void KernelFrame::composite(const BlockJob& job) {
  work_.launch("check node count", one_, CheckNodeCount{job.aBuffer.taken});
  work_.launch("composite lists", blocks_, CompositeLists{job.frame, grid_, job.gBuffer, job.aBuffer});
  work_.launch("store composites", blocks_, StoreComposites{grid_, job.aBuffer, job.gBuffer.colours});
}

Picture KernelFrame::picture(Layers layers) const {
  Picture picture{grid_.pictureSize, {}, {}, {}};
  Processor& processor = work_.processor();
  picture_.colours.download(processor, grid_, picture.colours);
  if (layers.depths) picture_.depths.download(processor, grid_, picture.depths);
  if (layers.faces) picture_.faces.download(processor, grid_, picture.faces);
  processor.wait();
  divideByOpacity(picture);
  std::ranges::replace(picture.depths, noDepth, 0.0F);
  return picture;
}

std::optional<PixelHit> KernelFrame::hitAt(const glm::ivec2& pixel) const {
  if (pixel != glm::clamp(pixel, glm::ivec2(0), grid_.pictureSize - 1)) return std::nullopt;
  const int placement = picture_.faces.at(work_.processor(), grid_.indexOf(pixel));
  if (placement == GBuffer::noFace) return std::nullopt;
  return PixelHit{placement, picture_.depths.at(work_.processor(), grid_.indexOf(pixel))};
}

SharedImages KernelFrame::shareImages() {
  sharedBlocks_.fix(grid_.blockCount());
  sharedPixels_.fix(grid_.pictureSize.x * grid_.pictureSize.y);
  sharing_.run([&] {
    sharing_.launch("share images", sharedBlocks_,
                    ShareImages{grid_, picture_.open(work_.processor()), sharedColours_.span(), sharedFaces_.span()});
  });
  return {sharedColours_.buffer(), sharedFaces_.buffer()};
}

}  // namespace trimlab::raster

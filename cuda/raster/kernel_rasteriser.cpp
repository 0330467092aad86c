#include "cuda/raster/kernel_rasteriser.hpp"

#include "cuda/crowding.hpp"
#include "cuda/raster/draw_blocks.hpp"
#include "cuda/raster/kernel_frame.hpp"

namespace trimlab {
namespace {

class KernelRasteriser final : public Rasteriser {
 public:
  KernelRasteriser(std::unique_ptr<Graphics> graphics, int lanes) : graphics_(std::move(graphics)), lanes_(lanes) {}

  Graphics& graphics() override { return *graphics_; }
  bool isSoftware() const override { return true; }
  bool readsGeometryInKernels() const override { return true; }

  GeometryNeeds begin(const PictureRequest& request) override {
    request_ = &request;
    isCrowded_ = heedsCrowding(request) && crowding_.update(request.scene, request.view);
    passes_ = raster::kernelPassesFor(request, isCrowded_);
    return passes_.needs;
  }

  void prepare(Backend& backend, const Geometry& /*geometry*/, StageClock& /*clock*/) override {
    if (!frame_) frame_ = std::make_unique<raster::KernelFrame>(backend, lanes_);
  }

  void draw(const Geometry& geometry, FrameStats& stats) override {
    frame_->draw(*request_, passes_, geometry, isCrowded_ ? crowding_.loops() : std::span<const int>(), stats.clock);
    stats.gpuBytes += frame_->bytes();
  }

  void forget() override {
    frame_.reset();
    crowding_ = {};
  }

  Picture picture(const View& /*view*/, Layers layers) const override {
    return frame_ ? frame_->picture(layers) : Picture();
  }
  std::optional<PixelHit> hitAt(const glm::ivec2& pixel, const View& /*view*/) const override {
    return frame_ ? frame_->hitAt(pixel) : std::nullopt;
  }
  std::optional<SharedImages> shareImages() override { return frame_->shareImages(); }

 private:
  std::unique_ptr<Graphics> graphics_;
  int lanes_;
  Crowding crowding_;
  std::unique_ptr<raster::KernelFrame> frame_;

  // Of the frame in hand.
  const PictureRequest* request_ = nullptr;
  bool isCrowded_ = false;
  raster::KernelPasses passes_;
};

}  // namespace

std::unique_ptr<Rasteriser> makeKernelRasteriser(std::unique_ptr<Graphics> graphics, int mostLanes) {
  return std::make_unique<KernelRasteriser>(std::move(graphics), std::min(mostLanes, raster::widestLanes()));
}

}  // namespace trimlab

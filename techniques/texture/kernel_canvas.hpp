#pragma once

#include "techniques/texture/atlas_canvas.hpp"
#include "techniques/texture/kernels/toggle_triangles.hpp"

namespace trimlab::techniques::texture {

/// The planes lie in the memory of the kernels' processor, and kernels toggle them. The host evaluates the curves.
class KernelCanvas final : public AtlasCanvas {
 public:
  explicit KernelCanvas(Backend& backend) : work_(backend) {}

  int mostSide() const override { return 16384; }
  void resize(int side) override;
  void draw(const FanVertices& cleared, const FanVertices& toggled, const CurveFans& curves) override;
  std::size_t workingBytes() const override { return work_.capacityBytes(); }

  AtlasBits bits() const { return {{reinterpret_cast<std::uint32_t*>(words_.get()), side_ * side_}, side_}; }

 private:
  void drawTriangles(const FanVertices& vertices, bool clears);

  Workspace work_;
  Counter partCount_{work_, "triangles"};
  Scratch<TriangleRows> parts_{partCount_};
  std::shared_ptr<std::byte> words_;
  int side_ = 0;
};

}  // namespace trimlab::techniques::texture

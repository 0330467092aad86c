#pragma once

#include "gl/boundary_lines.hpp"

namespace trimlab {

/// The frame of every pipeline that draws the planner's tiles and trims them fragment by fragment.
class TiledSurface : public SurfaceTechnique {
 public:
  TiledSurface(Device& device, const Frame& frame);

  void prepare(const Frame& frame) final;
  void draw(const Frame& frame) final;
  const TrimTechnique* trimTechnique() const final { return trim_.get(); }

 protected:
  /// A program of these stages and `surface.frag`: one for complete tiles, and one for trimmed ones.
  std::array<GLuint, 2> programsFor(Device& device, const Frame& frame, std::vector<std::string> stages) const;
  const Planner& plan() const { return planner_; }

 private:
  /// Called after each new plan.
  virtual void update(const Frame& /*frame*/) {}
  /// Draws the complete tiles or the trimmed ones, of which there are some. Their records are in storage buffer 0.
  virtual void drawTiles(bool trimmed) = 0;
  virtual std::int64_t triangleCount() const { return planner_.triangleCount(); }
  virtual std::size_t allocatedBytes() const { return 0; }

  Planner planner_;
  std::unique_ptr<TrimTechnique> trim_;
  /// The plan that the trim data was last finished for.
  std::uint64_t prepared_ = 0;
  BoundaryLines lines_;
  GlHandle lineVertices_ = makeVertexArray();
};

}  // namespace trimlab

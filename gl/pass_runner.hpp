#pragma once

#include "gl/aa/a_buffer.hpp"
#include "gl/aa/edge_fragments.hpp"
#include "gl/aa/multisampling.hpp"
#include "gl/context.hpp"
#include "gl/frame_uniforms.hpp"
#include "gl/line_vertices.hpp"
#include "gl/passes.hpp"

namespace trimlab {

/// Carries out lists of passes, and keeps the images that they work in.
class PassRunner {
 public:
  /// One frame's passes work on these.
  struct Job {
    const PictureRequest& request;
    const Geometry& geometry;
    const RenderTarget& target;
    FrameUniforms& uniforms;
  };

  PassRunner(Backend& backend, ProgramCache& programs) : programs_(programs), edges_(backend, programs) {}

  /// Runs the kernels that the passes need.
  void prepare(const PassList& list, const Geometry& geometry, StageClock& clock);
  /// Returns when the picture is finished.
  void run(const PassList& list, const Job& job, StageClock& clock);
  /// The memory of the images and buffers that those passes use.
  std::size_t bytes(const PassList& list) const;

 private:
  void run(const pass::Clear& pass, const Job& job);
  void run(const pass::ClearSamples& pass, const Job& job);
  void run(const pass::OpenABuffer& pass, const Job& job);
  void run(const pass::Surfaces& pass, const Job& job);
  void run(const pass::Wires& pass, const Job& job);
  void run(const pass::GapLines& pass, const Job& job);
  void run(const pass::DarkEdges& pass, const Job& job);
  void run(const pass::AwaitFragments& pass, const Job& job);
  void run(const pass::EdgeFragments& pass, const Job& job);
  void run(const pass::Composite& pass, const Job& job);
  void run(const pass::AverageSamples& pass, const Job& job);
  void run(const pass::Fxaa& pass, const Job& job);
  void run(const pass::LayersFromABuffer& pass, const Job& job);
  void run(const pass::ClearLayers& pass, const Job& job);

  void drawBoundary(const Planner& plan, const DrawStyle& style, bool dark) const;
  /// Replaces the target's colours alone.
  void filterInto(const RenderTarget& target, const std::string& shader, const std::string& prelude = {}) const;

  ProgramCache& programs_;
  bool isSoftware_ = isSoftwareRenderer();
  EdgeFragments edges_;
  /// The nodes of the A-buffer that are set aside for the edges of this frame.
  int edgeNodes_ = 0;
  std::unique_ptr<ABuffer> aBuffer_;
  std::unique_ptr<MultisampleTarget> multisampled_;
  GlHandle unfiltered_;
  glm::ivec2 unfilteredSize_{0};
  ScreenTriangle screen_;
  LineVertexArray lineVertices_;
};

}  // namespace trimlab

#pragma once

#include "gl/program.hpp"
#include "techniques/texture/atlas_canvas.hpp"

namespace trimlab::techniques::texture {

/// The planes are the 32 bits of an integer image, and OpenGL toggles them by exclusive-or.
class GlCanvas final : public AtlasCanvas {
 public:
  explicit GlCanvas(ProgramCache& programs);

  int mostSide() const override { return glLimit(GL_MAX_TEXTURE_SIZE); }
  void resize(int side) override;
  void draw(const FanVertices& cleared, const FanVertices& toggled, const CurveFans& curves) override;
  std::size_t workingBytes() const override {
    return polygonVertices_.bytes() + curveVertices_.bytes() + curvePoints_.bytes();
  }

  GLuint image() const { return image_; }

 private:
  void drawTriangles(const FanVertices& vertices);
  void drawCurves(const CurveFans& fans);
  void useShader(const std::string& file) const;

  ProgramCache& programs_;
  int side_ = 0;
  GlHandle image_;
  GlHandle framebuffer_ = makeFramebuffer();
  VertexArray polygonArray_;
  Buffer polygonVertices_;
  VertexArray curveArray_;
  Buffer curveVertices_;
  Buffer curvePoints_;
  BufferTexture curveTexture_{GL_RGBA32F};
};

}  // namespace trimlab::techniques::texture

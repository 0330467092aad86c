#pragma once

#include "cuda/silhouettes.hpp"
#include "gl/technique.hpp"

namespace trimlab {

/// Adds the pixels along a plan's boundaries and silhouettes to the bound lists. See `shaders/aa/edges.comp`.
class EdgeFragments {
 public:
  explicit EdgeFragments(Device& device) : programs_(device.programs), silhouettes_(device.backend) {}

  /// Runs the kernels that `covers` needs.
  void prepare(const Planner& plan, DeviceSpan<const float> facings) {
    if (found_ != plan.serial()) silhouettes_.find(plan, facings);
    found_ = plan.serial();
  }

  /// Without `covers`, it only fills cracks and draws dark edges. The G-buffer is bound.
  void add(const Frame& frame, const Planner& plan, bool covers) const {
    const std::string prelude = std::string(covers ? "#define COVERS\n" : "") +
                                (frame.pass.test == Pass::Test::crowded ? "#define CROWDED\n" : "");
    lines_.bind(4, plan.lines());
    addLines(
        prelude + (frame.settings.edges ? "#define DARK\n" : "") + (frame.settings.boundary ? "#define CRACKS\n" : ""),
        plan.lineVertices(), plan.lineCount());
    if (covers) addLines(prelude + "#define SILHOUETTES\n", silhouettes_.vertices(), silhouettes_.lineCount());
  }

  std::size_t bytes() const { return silhouettes_.workspace().capacityBytes(); }

 private:
  void addLines(const std::string& prelude, const Output<LineVertex>& vertices, int count) const {
    constexpr std::int64_t itemsPerLine = 8;
    if (count == 0) return;
    glUseProgram(programs_.get({.files = {"aa/edges.comp"}, .prelude = prelude}));
    glUniform1i(0, count);
    vertices_.bind(3, vertices.buffer(), vertices.usedBytes() / sizeof(glm::uvec2));
    dispatchItems(itemsPerLine * count);
  }

  ProgramCache& programs_;
  Silhouettes silhouettes_;
  std::uint64_t found_ = 0;
  BufferTexture vertices_{GL_RG32UI};
  BufferTexture lines_{GL_RG32I};
};

}  // namespace trimlab

#pragma once

#include <fmt/core.h>

#include "cuda/edge_pixels.hpp"
#include "gl/passes.hpp"
#include "gl/program.hpp"

namespace trimlab {

/// Adds the pixels along a plan's boundaries and silhouettes to the bound A-buffer. See `shaders/aa/edges.comp`.
class EdgeFragments {
 public:
  EdgeFragments(Backend& backend, ProgramCache& programs) : programs_(programs), pixels_(backend) {}

  /// Runs the kernels, unless their pixels are there already.
  void prepare(const pass::EdgeFragments& pass, const Geometry& geometry) {
    const Request request{geometry.plan->serial(), pass.covers, pass.halfWidth};
    if (request == prepared_) return;
    prepared_ = {};
    pixels_.find(*geometry.plan, geometry.facings, pass.halfWidth);
    prepared_ = request;
  }

  /// How many nodes of the A-buffer `add` needs set aside.
  int count() const { return pixels_.count(); }

  /// The G-buffer is bound.
  void add(const pass::EdgeFragments& pass) const {
    if (count() == 0) return;
    const std::string prelude =
        fmt::format("#define COVERS {}\n#define DARK {}\n#define CRACKS {}\n#define SETBACKS {}\n{}", pass.covers,
                    pass.dark, pass.fillsCracks, pass.hasSetbacks, pass.sparesCrowded ? "#define CROWDED\n" : "");
    glUseProgram(programs_.get({.files = {"aa/edges.comp"}, .prelude = prelude}));
    glUniform1i(0, count());
    texture_.bind(3, pixels_.pixels().buffer(), pixels_.pixels().usedBytes() / sizeof(glm::uvec4));
    dispatchItems(count());
  }

  std::size_t bytes() const { return pixels_.workspace().capacityBytes(); }

 private:
  struct Request {
    std::uint64_t plan = 0;
    bool covers = false;
    float halfWidth = 0;

    bool operator==(const Request&) const = default;
  };

  ProgramCache& programs_;
  EdgePixels pixels_;
  Request prepared_;
  BufferTexture texture_{GL_RGBA32UI};
};

}  // namespace trimlab

#pragma once

#include <string>

#include "gl/egl_driver.hpp"

namespace trimlab {

/// An OpenGL 4.5 core context with no window or display, current on this thread while it lives. The environment says
/// which GPU it is on; see `openChosenGpu`.
class HeadlessContext {
 public:
  /// Warns if a GPU is passed over. Throws an Error that says why there is no context.
  HeadlessContext();

 private:
  EglDriver egl_;
};

/// Makes Mesa's next display draw on the CPU. It reads that only from the environment, so this holds for the process.
void askMesaForSoftware();

/// Such as `offers only OpenGL 4.2 (D3D12), and 4.5 is needed`, for the current context. It needs no `loadOpenGl`.
std::string describeOldContext();

/// Loads the functions for a context that something else has made current. Throws an Error if it is older than 4.5.
void loadOpenGl();

/// `GL_RENDERER` of the current context.
std::string glRendererName();

/// `GL_VERSION` of the current context.
std::string glVersionName();

/// Whether the current context draws on the CPU.
bool isSoftwareRenderer();

}  // namespace trimlab

#pragma once

#include <memory>
#include <string>

#include "cuda/graphics.hpp"
#include "gl/egl_driver.hpp"

namespace trimlab {

/// While one lives, trimlab has an OpenGL 4.5 context that is current on this thread. Throws an Error if that is older.
class CurrentContext {
 public:
  CurrentContext();
  ~CurrentContext();
  CurrentContext(const CurrentContext&) = delete;
  CurrentContext& operator=(const CurrentContext&) = delete;
};

bool hasCurrentContext();

/// An OpenGL 4.5 core context with no window or display, current on this thread while it lives. The environment says
/// which GPU it is on; see `openChosenGpu`.
class HeadlessContext {
 public:
  /// Warns if a GPU is passed over. Throws an Error that says why there is no context.
  HeadlessContext();

  EglBinding binding() const { return egl_->binding(); }

 private:
  std::unique_ptr<EglDriver> egl_;
  CurrentContext current_;
};

/// Opens a context unless this thread has one. All who call this on it share that, and it lasts while any keeps the
/// result.
std::shared_ptr<HeadlessContext> ensureContext();

/// For a thread on which another library may draw too. While this lives, what `ensureContext` gave is current, and
/// afterwards the other library's context is again.
class OwnContextScope {
 public:
  OwnContextScope();
  ~OwnContextScope();
  OwnContextScope(const OwnContextScope&) = delete;
  OwnContextScope& operator=(const OwnContextScope&) = delete;

  /// False if the other's context does not give way, as one of GLX does not.
  bool isCurrent() const { return isCurrent_; }
  /// Throws an Error then.
  void requireCurrent() const;

 private:
  bool isCurrent_ = true;
  std::optional<EglBinding> before_;
};

/// Whether the current context draws on a GPU, or else one that `ensureContext` opens would. It opens one to find out
/// only if the machine has a device that could be a GPU.
bool hasHardwareOpenGl();

/// The current context, as the back ends see it.
std::unique_ptr<Graphics> makeOpenGlGraphics();

/// Makes Mesa's next display draw on the CPU. It reads that only from the environment, so this holds for the process.
void askMesaForSoftware();

/// Such as `offers only OpenGL 4.2 (D3D12), and 4.5 is needed`, for the current context.
std::string describeOldContext();

/// `GL_RENDERER` of the current context.
std::string glRendererName();

/// `GL_VERSION` of the current context.
std::string glVersionName();

/// Whether the current context draws on the CPU.
bool isSoftwareRenderer();

}  // namespace trimlab

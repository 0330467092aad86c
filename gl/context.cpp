#include "gl/context.hpp"

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <mutex>

#include "core/support/error.hpp"
#include "core/support/fork_guard.hpp"
#include "core/support/terminal.hpp"
#include "gl/opengl_graphics.hpp"

namespace trimlab {
namespace {

thread_local int currentContexts = 0;
thread_local std::weak_ptr<HeadlessContext> sharedContext;
ForkGuard driverThreads;

/// Opening a context takes longer than drawing a picture without one, so this is asked first.
bool mayHaveGpu() {
  // Mesa can be told to take a driver that has no such device.
  const char* driver = std::getenv("GALLIUM_DRIVER");
  if (driver != nullptr && std::string_view(driver) != "llvmpipe") return true;
  std::error_code ignored;
  return std::ranges::any_of(std::array{"/dev/dri", "/dev/nvidiactl", "/dev/dxg"},
                             [&](const char* device) { return std::filesystem::exists(device, ignored); });
}

bool probeForHardware() {
  const GpuWish wish = GpuWish::ofEnvironment();
  if (wish.index) return true;
  if (wish.software || !mayHaveGpu()) return false;
  try {
    const HeadlessContext context;
    return !isSoftwareRenderer();
  } catch (const Error&) {
    return false;
  }
}

/// Call it before the first function of EGL.
std::unique_ptr<EglDriver> openDriver() {
  if (!driverThreads.tryUse()) {
    throw Error(
        "OpenGL cannot be used in a process that was forked after its parent used it; take raster kernels, or spawn "
        "the process");
  }
  // Choosing a GPU can change the environment, and end a display.
  static std::mutex opening;
  const std::scoped_lock lock(opening);
  auto egl = std::make_unique<EglDriver>();
  const std::string passedOver = openChosenGpu(*egl, GpuWish::ofEnvironment());
  if (!passedOver.empty()) warnOnce(passedOver);
  return egl;
}

}  // namespace

CurrentContext::CurrentContext() {
  if (epoxy_gl_version() < 45) throw Error("the driver " + describeOldContext());
  ++currentContexts;
}

CurrentContext::~CurrentContext() { --currentContexts; }

bool hasCurrentContext() { return currentContexts > 0 && !driverThreads.isInherited(); }

HeadlessContext::HeadlessContext() : egl_(openDriver()) {}

OwnContextScope::OwnContextScope() {
  if (driverThreads.isInherited()) return;
  before_ = EglBinding::ofThisThread();
  const std::shared_ptr<HeadlessContext> own = sharedContext.lock();
  if (!own) return;
  if (before_ == own->binding()) {
    before_.reset();
  } else {
    isCurrent_ = own->binding().makeCurrent();
  }
}

OwnContextScope::~OwnContextScope() {
  if (before_) before_->makeCurrent();
}

void OwnContextScope::requireCurrent() const {
  if (!isCurrent_) throw Error("another library's OpenGL context holds this thread; draw on a thread of its own");
}

std::shared_ptr<HeadlessContext> ensureContext() {
  std::shared_ptr<HeadlessContext> context = driverThreads.isInherited() ? nullptr : sharedContext.lock();
  if (!context && !hasCurrentContext()) sharedContext = context = std::make_shared<HeadlessContext>();
  return context;
}

bool hasHardwareOpenGl() {
  if (hasCurrentContext()) return !isSoftwareRenderer();
  if (driverThreads.isInherited()) return false;
  static const bool found = probeForHardware();
  return found;
}

std::unique_ptr<Graphics> makeOpenGlGraphics() { return std::make_unique<OpenGlGraphics>(); }

void askMesaForSoftware() {
  setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
  setenv("GALLIUM_DRIVER", "llvmpipe", 1);
  setenv("__GLX_VENDOR_LIBRARY_NAME", "mesa", 1);
}

std::string describeOldContext() {
  const std::string version = glVersionName();
  return fmt::format("offers only OpenGL {} ({}), and 4.5 is needed", version.substr(0, version.find(' ')),
                     glRendererName());
}

std::string glRendererName() { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }

std::string glVersionName() { return reinterpret_cast<const char*>(glGetString(GL_VERSION)); }

bool isSoftwareRenderer() {
  const std::string name = glRendererName();
  return name.starts_with("llvmpipe") || name.starts_with("softpipe") || name.find("SwiftShader") != std::string::npos;
}

std::optional<int> OpenGlGraphics::cudaDevice() const { return cudaDeviceOfEglContext(); }

}  // namespace trimlab
